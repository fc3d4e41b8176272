polyserial <- function(x, y, alpha = 0.5, estimator = "robust", transform = "none",
                       freq = NULL, sampling_weights = NULL, cluster = NULL, scores = NULL,
                       start = "auto", optimizer = "auto", se = "auto", interval = "fisher", confidence = 0.95,
                       diagnose = TRUE, threads = NULL, na = NULL, levels = NULL, merge_levels = NULL, keep = NULL) {
  arguments <- list(x = as_numbers(x), y = as_column(y), alpha = if (!missing(alpha)) alpha)
  # These defaults are the engine's too, and passing them on would be a tenth of a small fit's time.
  if (nargs() > 2 + !missing(alpha)) {
    arguments <- c(arguments, with_options(list(
      estimator = estimator, transform = transform, scores = scores, start = start, optimizer = optimizer, se = se,
      interval = interval, confidence = confidence, diagnose = diagnose, threads = threads, freq = freq,
      sampling_weights = sampling_weights, cluster = cluster, na = na, levels = levels, merge_levels = merge_levels,
      keep = keep
    )))
  }
  fit <- run_engine("fit", arguments, sys.call())
  if (length(fit[["warning_codes"]])) {
    signal_warnings(fit, sys.call())
  }
  new_fit(fit, y, written(substitute(x), substitute(y)))
}

new_fit <- function(fit, y, titles) {
  if (!.Call(is_ascii, fit[["levels"]])) {
    fit$levels <- as_given(fit$levels, labels_of(y))
  }
  `attributes<-`(fit, list(names = names(fit), titles = titles, class = "polyserial_fit"))
}

coef.polyserial_fit <- function(object, ...) {
  no_further_arguments(...)
  c(rho = object$rho, mu = object$mu, sigma2 = object$sigma2, named_thresholds(object$thresholds, object$levels))
}

vcov.polyserial_fit <- function(object, ...) {
  named_covariance(object$covariance, names(coef(object, ...)))
}

confint.polyserial_fit <- function(object, parm, level = object$confidence, ...) {
  no_further_arguments(...)
  # The engine gives rho's interval, which is not symmetric. The other parameters get Wald's.
  ends <- stats::confint.default(object, level = checked_level(level))
  ends["rho", ] <- rho_intervals(object, level, "rho")
  chosen_rows(ends, parm)
}

weights.polyserial_fit <- function(object, ...) {
  no_further_arguments(...)
  ask(object, "weights")$weights
}

as.data.frame.polyserial_fit <- function(x, ...) {
  one_row(x, "alpha", c("mu", "sigma2", "point_polyserial", "objective"), threshold_columns(x$thresholds, "threshold_"))
}

print.polyserial_fit <- function(x, digits = 4, ...) {
  print_result(x, "fit", digits)
}

summary.polyserial_fit <- function(object, ...) {
  no_further_arguments(...)
  details <- ask(object, "details")
  structure(
    c(list(fit = object, coefficients = cbind(estimate = coef(object), se = sqrt(diag(vcov(object))))), details),
    class = "summary.polyserial_fit"
  )
}

print.summary.polyserial_fit <- function(x, digits = 4, ...) {
  print(x$fit, digits = digits)
  cat("\n")
  print(round(x$coefficients, digits))
  cat("\n")
  print_result(x, "details", digits)
}

plot.polyserial_fit <- function(x, ...) {
  details <- ask(x, "weights")
  if (all(is.na(details$weights))) {
    refuse(sprintf("A fit with status %s has no weights to plot.", x$status), NULL)
  }
  rows <- which(!is.na(details$weights))
  rows <- rows[order(details$weights[rows], decreasing = TRUE)]
  # Multiples of the golden ratio spread the points without drawing on the user's random numbers.
  spread <- 0.5 * ((rows * 0.618034) %% 1 - 0.5)
  labels <- shortened(x$levels)
  old <- make_room(NULL, labels)
  on.exit(graphics::par(old))
  colours <- shades(weight_palette)
  draw(graphics::plot, without_titles(list(...)), list(
    x = details[["x"]][rows], y = details$level_of_row[rows] + spread, yaxt = "n", pch = 19,
    col = colours[1 + round(100 * pmin(details$weights[rows], 1))], main = "Rows by level; red ones have little weight"
  ))
  graphics::axis(2, at = seq_along(labels), labels = labels, las = 1)
  draw_titles(list(...), list(xlab = axis_title(x, "x"), ylab = axis_title(x, "y")))
  if (!"col" %in% ...names()) {
    draw_key(colours, c(0, 1), "Weight of the row")
  }
  invisible(x)
}
