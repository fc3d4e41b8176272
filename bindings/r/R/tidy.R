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
  table <- stacked(lapply(x, tidy_matrix, ...))
  # mice's pool() tells rows of one term apart by this column.
  table$component <- table$group
  table
}

tidied <- function(columns, ends = NULL) {
  if (!is.null(ends)) {
    columns[c("conf.low", "conf.high")] <- list(ends[, 1], ends[, 2])
  }
  list2DF(copied(lapply(columns, unname)))
}

glanced <- function(x, fields) {
  if (identical(x[["limit"]], "auto")) {
    x[["c"]] <- "auto"
  }
  ends <- list(nobs = x$n, warning_codes = codes_text(x), df.residual = stats::df.residual(x))
  tidied(c(unclass(x)[intersect(fields, names(x))], ends))
}

# mice's pool() takes this for the degrees of freedom of complete data. An entry has those of a mean over its
# independent units, however many other entries there are.
freedom_of <- function(object, ...) {
  if (inherits(object, "mixed_cor_groups")) {
    return(min(vapply(object, freedom_of, 0)))
  }
  fit <- if (inherits(object, "polyserial_boot")) object$fit else object
  clusters <- c(fit[["n_clusters"]], length(unique(fit[["kept"]][["cluster"]])))
  as.double(c(clusters[which(clusters > 0)], fit$n)[1] - 1)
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
