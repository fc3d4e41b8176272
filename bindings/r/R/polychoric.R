polychoric <- function(x, y = NULL, c = "auto", estimator = "robust", freq = NULL, sampling_weights = NULL,
                       interval = "fisher", confidence = 0.95, na = NULL, levels = NULL, merge_levels = NULL,
                       correct = 0) {
  call <- sys.call()
  titles <- written(substitute(x), substitute(y))
  arguments <- with_options(list(
    c = if (!missing(c)) c, correct = correct, estimator = estimator, freq = freq, sampling_weights = sampling_weights,
    interval = interval, confidence = confidence, na = na, levels = levels, merge_levels = merge_levels
  ))
  if (!is.null(y)) {
    arguments[c("x", "y")] <- list(as_column(x), as_column(y))
  } else if (is.null(freq) && is.null(sampling_weights)) {
    arguments[c("x", "y", "freq")] <- table_as_rows(x, call)
    titles <- list(x = names(dimnames(x))[1], y = names(dimnames(x))[2])
  } else {
    refuse("`freq` and `sampling_weights` belong to rows, so they need both `x` and `y`.", call)
  }

  fit <- run_engine("polychoric", arguments, call)
  signal_warnings(fit, call)
  fit$x_levels <- as_given(fit$x_levels, if (is.null(y)) rownames(x) else labels_of(x))
  fit$y_levels <- as_given(fit$y_levels, if (is.null(y)) colnames(x) else labels_of(y))
  for (name in c("observed", "expected", "weights", "residuals")) {
    fit[[name]] <- matrix(
      if (is.null(fit[[name]])) NA_real_ else fit[[name]], length(fit$x_levels), length(fit$y_levels),
      dimnames = list(x = fit$x_levels, y = fit$y_levels)
    )
  }
  fit$covariance <- named_covariance(fit[["covariance"]], names(all_parameters(fit)))
  structure(fit, arguments = kept(arguments), titles = titles, class = "polychoric_fit")
}

# A plain matrix could as well hold two columns of answers, so only a table is read as counts.
table_as_rows <- function(counts, call) {
  if (!is.table(counts) || length(dim(counts)) != 2) {
    refuse(
      "Without `y`, `x` must be a two-way table. Use as.table() on counts, or mixed_cor() on columns of answers.", call
    )
  }
  if (!is.numeric(counts) || !all(is.finite(counts) & counts >= 0 & counts == round(counts))) {
    refuse("`x` must hold whole counts of 0 or more.", call)
  }
  if (ends_in_sums(counts) || ends_in_sums(t(counts))) {
    refuse("`x` ends in a row or column of sums, which is no level. Give the table without addmargins().", call)
  }
  list(
    list(values = c(row(counts)), labels = as_utf8(rownames(counts))),
    list(values = c(col(counts)), labels = as_utf8(colnames(counts))), as.double(counts)
  )
}

ends_in_sums <- function(counts) {
  last <- nrow(counts)
  label <- tolower(as_utf8(rownames(counts)[last]))
  isTRUE(label %in% c("sum", "total", "all")) && all(2 * counts[last, ] == colSums(counts))
}

all_parameters <- function(fit) {
  c(
    rho = fit$rho, named_thresholds(fit$x_thresholds, fit$x_levels, "x: "),
    named_thresholds(fit$y_thresholds, fit$y_levels, "y: ")
  )
}

coef.polychoric_fit <- function(object, ...) {
  no_further_arguments(...)
  c(rho = object$rho)
}

vcov.polychoric_fit <- function(object, ...) {
  named_covariance(object$se^2, names(coef(object, ...)))
}

confint.polychoric_fit <- function(object, parm, level = object$confidence, ...) {
  no_further_arguments(...)
  ends <- at_level(object, "polychoric", level)$ci
  chosen_rows(named_ends(ends[1], ends[2], "rho", level), parm)
}

weights.polychoric_fit <- function(object, ...) {
  no_further_arguments(...)
  copied(object$weights)
}

as.data.frame.polychoric_fit <- function(x, ...) {
  one_row(
    x, "c", intersect(c("objective", "limit"), names(x)),
    cbind(threshold_columns(x$x_thresholds, "x_threshold_"), threshold_columns(x$y_thresholds, "y_threshold_"))
  )
}

print.polychoric_fit <- function(x, digits = 4, ...) {
  print_heading("Polychoric correlation", x)
  say("Levels of x: ", order_text(x$x_levels, x[["x_order"]]))
  say("Levels of y: ", order_text(x$y_levels, x[["y_order"]]))
  print_rho(x, digits)
  print_warnings(x)
  invisible(x)
}

summary.polychoric_fit <- function(object, ...) {
  no_further_arguments(...)
  estimate <- all_parameters(object)
  coefficients <- cbind(estimate, se = c(object$se, object$x_thresholds_se, object$y_thresholds_se))
  structure(list(fit = object, coefficients = coefficients), class = "summary.polychoric_fit")
}

print.summary.polychoric_fit <- function(x, digits = 4, ...) {
  print(x$fit, digits = digits)
  cat("\n")
  print(round(x$coefficients, digits))
  cat("\nThe share of each cell's count that the fit used:\n")
  print(round(x$fit$weights, 2))
  invisible(x)
}

plot.polychoric_fit <- function(x, ...) {
  if (is.na(x$rho)) {
    refuse(sprintf("A fit with status %s has no weights to plot.", x$status), NULL)
  }
  draw_grid(x$weights, round(x$observed), "Weight of the cell", list(...), list(
    col = shades(c("#d7191c", "#f4b6a6", "#dce8f4")), zlim = c(0, 1), main = "Counts; red cells have little weight",
    xlab = axis_title(x, "y"), ylab = axis_title(x, "x")
  ))
  invisible(x)
}
