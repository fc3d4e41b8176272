polychoric <- function(x, y = NULL, c = "auto", estimator = "robust", freq = NULL, sampling_weights = NULL,
                       interval = "fisher", confidence = 0.95, na = NULL, levels = NULL, merge_levels = NULL,
                       correct = 0.5, keep = NULL, cluster = NULL) {
  if (is.null(y)) {
    arguments <- table_arguments(x, sys.call())
    titles <- list(x = names(dimnames(x))[1], y = names(dimnames(x))[2])
  } else {
    arguments <- list(x = as_column(x), y = as_column(y))
    titles <- written(substitute(x), substitute(y))
  }
  # These defaults are the engine's too, and passing them on would be a tenth of a small fit's time.
  if (nargs() > 1 + !missing(y)) {
    arguments <- append(arguments, with_options(list(
      c = if (!missing(c)) c, correct = correct, estimator = estimator, interval = interval, confidence = confidence,
      freq = freq, sampling_weights = sampling_weights, na = na, levels = levels, merge_levels = merge_levels,
      keep = keep, cluster = cluster
    )))
  }
  fit <- run_engine("polychoric", arguments, sys.call())
  if (length(fit[["warning_codes"]])) {
    signal_warnings(fit, sys.call())
  }
  if (!.Call(is_ascii, list(fit[["x_levels"]], fit[["y_levels"]]))) {
    fit$x_levels <- as_given(fit$x_levels, if (is.null(y)) rownames(x) else labels_of(x))
    fit$y_levels <- as_given(fit$y_levels, if (is.null(y)) colnames(x) else labels_of(y))
    fit$parameters <- names(all_parameters(fit))
  }
  new_polychoric(fit, titles)
}

# A plain matrix could as well hold two columns of answers, so only a table is read as counts.
table_arguments <- function(counts, call) {
  if (!is.table(counts) || length(dim(counts)) != 2) {
    refuse(
      "Without `y`, `x` must be a two-way table. Use as.table() on counts, or mixed_cor() on columns of answers.", call
    )
  }
  list(x = counts, x_labels = as_utf8(rownames(counts)), y_labels = as_utf8(colnames(counts)))
}

new_polychoric <- function(fit, titles) {
  levels <- list(x = fit[["x_levels"]], y = fit[["y_levels"]])
  parameters <- make.unique(fit[["parameters"]])
  tables <- c("observed", "expected", "weights", "residuals")
  if (is.null(fit[["covariance"]])) {
    fit[tables] <- lapply(fit[tables], named_matrix, levels)
    fit[["covariance"]] <- named_covariance(NULL, parameters)
  } else {
    # The usual case, with few calls, since a loop of small fits notices each.
    for (name in tables) dimnames(fit[[name]]) <- levels
    dimnames(fit[["covariance"]]) <- list(parameters, parameters)
  }
  `attributes<-`(fit, list(names = names(fit), titles = titles, class = "polychoric_fit"))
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
  chosen_rows(rho_intervals(object, level, "rho"), parm)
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
  print_result(x, "polychoric", digits)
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
