polyserial_boot <- function(x, y, alpha = 0.5, resamples = 10000, seed = NULL, method = NULL, minus_ml = FALSE, ...,
                            precision = "double", backend = "auto", device = NULL) {
  call <- sys.call()
  titles <- written(substitute(x), substitute(y))
  arguments <- c(
    list(x = as_numbers(x), y = as_column(y), alpha = if (!missing(alpha)) alpha), with_options(list(...)),
    list(resamples = resamples, seed = seed_or_drawn(seed), method = method, minus_ml = minus_ml),
    list(precision = precision, backend = backend, device = device)
  )
  result <- run_engine("bootstrap", arguments, call)
  signal_warnings(result, call)

  result$fit <- new_fit(result$fit, y, titles)
  result$confidence <- result$fit$confidence
  result$statuses <- unlist(result$statuses)
  result$table <- list2DF(result$table)
  parameters <- names(coef(result$fit))
  result$table$statistic[seq_along(parameters)] <- parameters
  colnames(result$draws) <- colnames(result$draws_se) <- result$table$statistic
  structure(result, class = "polyserial_boot")
}

# Drawn from R's generator, so that set.seed() repeats a bootstrap.
seed_or_drawn <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed
}

from_draws <- function(object, estimate, level) {
  stored <- unclass(object)[intersect(c("draws", "draws_se", "fit_se", "acceleration"), names(object))]
  if (!length(stored$draws)) {
    stored <- list(draws = matrix(NA_real_, 2, length(estimate)))
  }
  arguments <- c(stored, list(estimate = estimate, confidence = checked_level(level)))
  if (length(object[["draws"]]) && inherits(object, "polyserial_boot")) {
    arguments$result <- as_record(object)
  }
  run_engine("intervals", arguments, NULL)
}

coef.polyserial_boot <- function(object, ...) {
  no_further_arguments(...)
  stats::setNames(object$table$estimate, object$table$statistic)
}

vcov.polyserial_boot <- function(object, ...) {
  covariance <- named_covariance(NULL, names(coef(object, ...)))
  known <- !is.na(object$table$se)
  if (any(known)) {
    covariance[known, known] <- stats::cov(object$draws[, known, drop = FALSE], use = "pairwise.complete.obs")
  }
  covariance
}

confint.polyserial_boot <- function(object, parm, level = object$confidence, type = "bca", ...) {
  no_further_arguments(...)
  if (!isTRUE(type %in% names(object$intervals))) {
    refuse(sprintf("`type` must be one of %s.", toString(dQuote(names(object$intervals), FALSE))), NULL)
  }
  table <- from_draws(object, object$table$estimate, level)
  ends <- named_ends(table[[paste0(type, "_lower")]], table[[paste0(type, "_upper")]], object$table$statistic, level)
  chosen_rows(ends, parm)
}

weights.polyserial_boot <- function(object, ...) {
  weights(object$fit, ...)
}

as.data.frame.polyserial_boot <- function(x, ...) {
  copied(x$table)
}

print.polyserial_boot <- function(x, digits = 4, ...) {
  ends <- do.call(rbind, x$intervals)
  ends <- named_ends(ends[, 1], ends[, 2], rownames(ends), x$confidence)
  print_result(x, "bootstrap", digits, print(round(ends, digits)))
}

summary.polyserial_boot <- function(object, type = "bca", ...) {
  ends <- confint(object, type = type, ...)
  coefficients <- cbind(estimate = coef(object), se = object$table$se, bias = object$table$bias)
  coefficients <- cbind(coefficients[rownames(ends), , drop = FALSE], ends)
  structure(list(bootstrap = object, type = type, coefficients = coefficients), class = "summary.polyserial_boot")
}

print.summary.polyserial_boot <- function(x, digits = 4, ...) {
  print(x$bootstrap, digits = digits)
  cat("\nEvery statistic, with its", x$type, "interval:\n")
  print(round(x$coefficients, digits))
  invisible(x)
}

plot.polyserial_boot <- function(x, ...) {
  if (all(is.na(x$draws[, "rho"]))) {
    refuse("No resample gave a rho to plot.", NULL)
  }
  bars <- graphics::hist(x$draws[, "rho"], breaks = 40, plot = FALSE)
  draw(graphics::plot, list(...), list(
    x = bars, xlab = "rho", ylab = "Resamples", col = "#9dbbd9", border = "white",
    main = "Resampled rho, its estimate and BCa interval"
  ))
  graphics::abline(v = c(x$rho, x$intervals$bca), lty = c(1, 2, 2))
  invisible(x)
}
