polyserial <- function(x, y, alpha = 0.5, estimator = "robust", transform = "none",
                       freq = NULL, sampling_weights = NULL, cluster = NULL, scores = NULL,
                       start = "auto", optimizer = "auto", se = "auto", interval = "fisher", confidence = 0.95,
                       diagnose = TRUE, threads = NULL) {
  call <- sys.call()
  arguments <- list(
    x = as_numbers(x), y = as_ordinal(y, "`y`", call), alpha = if (!missing(alpha)) alpha, estimator = estimator,
    transform = transform, freq = as_numbers(freq), sampling_weights = as_numbers(sampling_weights),
    cluster = as_clusters(cluster), scores = scores, start = start, optimizer = optimizer, se = se,
    interval = interval, confidence = confidence, diagnose = diagnose, threads = threads
  )
  fit <- run_engine("fit", arguments, call)
  if (length(fit[["warning_codes"]])) {
    signal_warnings(fit, call)
  }
  new_fit(fit, arguments)
}

new_fit <- function(fit, arguments) {
  attr(fit, "arguments") <- copied(arguments)
  class(fit) <- "polyserial_fit"
  fit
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
  ends["rho", ] <- at_level(object, "fit", level)$ci
  chosen_rows(ends, parm)
}

weights.polyserial_fit <- function(object, ...) {
  no_further_arguments(...)
  run_again(object, "weights", diagnose = FALSE)$weights
}

as.data.frame.polyserial_fit <- function(x, ...) {
  one_row(x, "alpha", c("mu", "sigma2", "point_polyserial", "objective"), threshold_columns(x$thresholds, "threshold_"))
}

print.polyserial_fit <- function(x, digits = 4, ...) {
  print_heading("Polyserial correlation", x)
  say("Levels: ", paste(x$levels, collapse = " < "))
  print_rho(x, digits)
  if (x$is_interval_widened) {
    say("Few rows lie outside the commonest level, so the interval and p use the model's larger standard error.")
  }
  print_warnings(x)
  invisible(x)
}

summary.polyserial_fit <- function(object, ...) {
  no_further_arguments(...)
  details <- run_again(object, "details")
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
  if (!is.null(x$minus_ml)) {
    say(x$comparison)
    say("rho minus ML's rho: ", figure(x$minus_ml$estimate, digits), " (se ", figure(x$minus_ml$se, digits), ")")
  }
  say("Point polyserial correlation: ", figure(x$fit$point_polyserial, digits))
  if (!is.na(x$efficiency)) {
    say("Efficiency against ML if the model holds: ", figure(x$efficiency, 3))
  }
  if (!is.null(x$normality)) {
    say(
      "Test of latent normality (not of rho): chi-squared ", figure(x$normality$statistic, 2), " on ", x$normality$df,
      " df, ", p_text(x$normality$p_value)
    )
  }
  invisible(x)
}

plot.polyserial_fit <- function(x, ...) {
  details <- run_again(x, "weights", diagnose = FALSE)
  if (all(is.na(details$weights))) {
    refuse(sprintf("A fit with status %s has no weights to plot.", x$status), NULL)
  }
  rows <- which(!is.na(details$weights))
  rows <- rows[order(details$weights[rows], decreasing = TRUE)]
  # Multiples of the golden ratio spread the points without drawing on the user's random numbers.
  spread <- 0.5 * ((rows * 0.618034) %% 1 - 0.5)
  old <- graphics::par(mar = c(5, margin_for(x$levels), 4, 1))
  on.exit(graphics::par(old))
  draw(graphics::plot, list(...), list(
    x = attr(x, "arguments")$x[rows], y = details$level_of_row[rows] + spread, yaxt = "n", xlab = "x", ylab = "",
    pch = 19, col = weight_colours(details$weights[rows]), main = "Rows by level; red ones have little weight"
  ))
  graphics::axis(2, at = seq_along(x$levels), labels = x$levels, las = 1)
  invisible(x)
}
