polychoric <- function(x, y = NULL, c = "auto", estimator = "robust", freq = NULL, sampling_weights = NULL,
                       interval = "fisher", confidence = 0.95, na = NULL, levels = NULL, merge_levels = NULL,
                       correct = 0, keep = NULL) {
  call <- sys.call()
  titles <- written(substitute(x), substitute(y))
  arguments <- list(
    c = if (!missing(c)) c, correct = correct, estimator = estimator, interval = interval, confidence = confidence
  )
  has_weights <- !is.null(freq) || !is.null(sampling_weights)
  if (has_weights || !is.null(na) || !is.null(keep) || !is.null(levels) || !is.null(merge_levels)) {
    arguments <- append(arguments, with_options(list(
      freq = freq, sampling_weights = sampling_weights, na = na, levels = levels, merge_levels = merge_levels,
      keep = keep
    )))
  }
  if (!is.null(y)) {
    arguments[c("x", "y")] <- list(as_column(x), as_column(y))
  } else if (has_weights) {
    refuse("`freq` and `sampling_weights` belong to rows, so they need both `x` and `y`.", call)
  } else if (is.table(x) && length(dim(x)) == 2) {
    arguments[c("x", "x_labels", "y_labels")] <- list(x, as_utf8(rownames(x)), as_utf8(colnames(x)))
    titles <- list(x = names(dimnames(x))[1], y = names(dimnames(x))[2])
  } else {
    # A plain matrix could as well hold two columns of answers.
    refuse(
      "Without `y`, `x` must be a two-way table. Use as.table() on counts, or mixed_cor() on columns of answers.", call
    )
  }

  fit <- run_engine("polychoric", arguments, call)
  signal_warnings(fit, call)
  levels <- list(x = fit[["x_levels"]], y = fit[["y_levels"]])
  if (!.Call(is_ascii, levels)) {
    fit$x_levels <- levels$x <- as_given(levels$x, if (is.null(y)) rownames(x) else labels_of(x))
    fit$y_levels <- levels$y <- as_given(levels$y, if (is.null(y)) colnames(x) else labels_of(y))
  }
  shape <- list(dim = lengths(levels, use.names = FALSE), dimnames = levels)
  for (name in c("observed", "expected", "weights", "residuals")) {
    fit[[name]] <- `attributes<-`(if (is.null(fit[[name]])) rep(NA_real_, prod(shape$dim)) else fit[[name]], shape)
  }
  fit[["covariance"]] <- named_covariance(fit[["covariance"]], names(all_parameters(fit)))
  attr(fit, "titles") <- titles
  class(fit) <- "polychoric_fit"
  fit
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
