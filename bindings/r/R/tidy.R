# The methods of broom's tidy() and glance(). NAMESPACE registers them once the generics are loaded, so the package does
# not depend on those. The names with dots are broom's.
# nolint start: object_name_linter.

tidy_fit <- function(x, conf.int = FALSE, conf.level = x$confidence, ...) {
  estimate <- coef(x)
  p_value <- replace(rep(NA_real_, length(estimate)), 1, x$p_value)
  table <- list(term = names(estimate), estimate = estimate, std.error = sqrt(diag(vcov(x))), p.value = p_value)
  tidied(table, if (conf.int) confint(x, level = conf.level, ...))
}

tidy_boot <- function(x, conf.int = FALSE, conf.level = x$confidence, ...) {
  table <- list(term = x$table$statistic, estimate = x$table$estimate, bias = x$table$bias, std.error = x$table$se)
  tidied(table, if (conf.int) confint(x, level = conf.level, ...))
}

tidy_matrix <- function(x, conf.int = FALSE, conf.level = x$confidence, ...) {
  pairs <- x$pairs
  table <- list(
    term = pair_names(x), column1 = pairs$first, column2 = pairs$second, kind = pairs$kind, status = pairs$status,
    n = pairs$n, estimate = pairs$rho, std.error = pairs$se, p.value = pairs$p_value
  )
  tidied(table, if (conf.int) confint(x, level = conf.level, ...))
}

# nolint end

tidy_groups <- function(x, ...) {
  stacked(lapply(x, tidy_matrix, ...))
}

tidied <- function(columns, ends = NULL) {
  if (!is.null(ends)) {
    columns[c("conf.low", "conf.high")] <- list(ends[, 1], ends[, 2])
  }
  list2DF(copied(lapply(columns, unname)))
}

glanced <- function(x, fields) {
  tidied(c(unclass(x)[intersect(fields, names(x))], list(nobs = x$n, warning_codes = codes_text(x))))
}

glance_fit <- function(x, ...) {
  glanced(x, c("estimator", "alpha", "c", "status", "rho", "objective", "n_dropped"))
}

glance_boot <- function(x, ...) {
  x[c("estimator", "alpha", "n")] <- x$fit[c("estimator", "alpha", "n")]
  glanced(x, c("estimator", "alpha", "status", "rho", "method", "resamples", "n_failed", "seed"))
}

glance_matrix <- function(x, ...) {
  x[c("n_columns", "n_failed")] <- list(length(x$names), sum(is.na(x$pairs$rho)))
  glanced(x, c("estimator", "alpha", "c", "n_columns", "n_failed", "smallest_eigenvalue"))
}

glance_groups <- function(x, ...) {
  stacked(lapply(x, glance_matrix))
}
