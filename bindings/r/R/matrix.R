mixed_cor <- function(data, estimator = "robust", alpha = 0.5, c = "auto", ordinal = NULL, continuous = NULL,
                      transform = "none", freq = NULL, sampling_weights = NULL, cluster = NULL,
                      screen = NULL, row_misfit = FALSE, resamples = NULL, seed = NULL,
                      interval = "fisher", confidence = 0.95, threads = NULL,
                      na = NULL, levels = NULL, merge_levels = NULL, by = NULL, covariates = NULL,
                      correct = 0.5, screen_by = "all", minus_ml = FALSE, keep = NULL,
                      imputation = NULL, missing = "check") {
  call <- sys.call()
  sets <- imputed_sets(data, call)
  if (!is.null(sets)) {
    of_rows <- mget(c("freq", "sampling_weights", "cluster", "by", "imputation"))
    list2env(stacked_imputations(sets, of_rows, call), environment())
  }
  if (is.null(by)) {
    warn_of_groups(data, function(groups) paste0("For a matrix of each group, add by = ", deparse1(groups), "."), call)
  }
  table <- as_table(data, by, cluster, call)
  arguments <- with_options(list(
    data = table$columns, names = as_utf8(names(table$data)), by = as_utf8(table$by), estimator = estimator,
    alpha = if (!missing(alpha)) alpha, c = if (!missing(c)) c, ordinal = ordinal, continuous = continuous,
    transform = transform, freq = freq, sampling_weights = sampling_weights, cluster = cluster,
    screen = screen, screen_by = screen_by, row_misfit = row_misfit, correct = correct, minus_ml = minus_ml,
    resamples = resamples, seed = if (is.null(resamples)) seed else seed_or_drawn(seed),
    interval = interval, confidence = confidence, threads = threads,
    na = na, keep = keep, levels = levels, merge_levels = merge_levels, covariates = covariates,
    imputation = as_utf8(imputation), missing = missing
  ))
  result <- run_engine("matrix", arguments, call)
  signal_left_out(result)
  signal_warnings(result, call)
  # New rows are scored by the same rules.
  rules <- copied(arguments[c("na", "keep", "levels", "merge_levels")])
  if (is.null(by)) new_matrix(result, rules, table$data) else new_groups(result, rules, table$data, table$by)
}

signal_left_out <- function(result) {
  if (length(result$left_out$name)) {
    message(for_terminal(ask(result["left_out"], "describe", kind = "left-out")$above))
  }
}

# The user's columns as a plain list, the same as the engine reads them, and the name of the one that has the groups.
as_table <- function(data, by, cluster, call) {
  if (is.matrix(data)) {
    data <- columns_of(unclass(data))
  }
  if (!is.list(data) || is.null(names(data)) || !length(data)) {
    refuse("`data` must be a data frame, a matrix or a named list of columns.", call)
  }
  data <- `attributes<-`(unclass(data), list(names = names(data)))
  table <- if (is.null(by)) list(data = data) else with_group_column(data, by, call)
  if (.Call(are_ready, table$data)) {
    return(c(table, list(columns = unname(table$data))))
  }
  is_named <- is.character(cluster) && length(cluster) == 1
  table$columns <- unname(Map(as_table_column, table$data, names(table$data) %in% c(table$by, if (is_named) cluster)))
  table
}

as_table_column <- function(column, is_identifying) {
  if (NCOL(column) > 1) list(unusable = "tables") else as_column(if (is_identifying) as_identifiers(column) else column)
}

columns_of <- function(matrix) {
  `names<-`(lapply(seq_len(ncol(matrix)), function(j) unname(matrix[, j])), column_names(matrix))
}

column_names <- function(array) {
  names <- if (is.null(colnames(array))) character(ncol(array)) else colnames(array)
  if (all(nzchar(names))) names else ifelse(nzchar(names), names, paste0("V", seq_along(names)))
}

# The names and levels of a result as the user spelled them.
with_given_names <- function(result, data) {
  if (.Call(is_ascii, result[c("names", "levels")])) {
    return(result)
  }
  columns <- data[match(result$names, as_utf8(names(data)))]
  result$levels <- Map(function(levels, column) as_given(levels, labels_of(column)), result$levels, columns)
  result$names <- as_given(result$names, names(data))
  result$pairs[c("first", "second")] <- lapply(result$pairs[c("first", "second")], as_given, names(data))
  result
}

new_matrix <- function(result, rules, data) {
  result <- with_given_names(result, data)
  result$kept$rules <- rules
  for (name in c("correlation", "se", "counts", if (!is.null(result$repaired)) "repaired")) {
    dimnames(result[[name]]) <- list(result$names, result$names)
  }
  names(result$kinds) <- names(result$levels) <- names(result$orders) <- result$names
  result$pairs <- list2DF(result$pairs)
  result$left_out <- list2DF(result$left_out)
  result$screened_rows <- result$screened_rows + 1L
  if (!is.null(result$rows)) {
    result$rows <- list2DF(result$rows)
  }
  if (!is.null(result$draws)) {
    colnames(result$draws) <- pair_names(result)
  }
  if (!is.null(result$group_rows)) {
    result$group_rows <- result$group_rows + 1L
  }
  class(result) <- "mixed_cor"
  result
}

pair_names <- function(result) {
  paste0(result$pairs$first, "~~", result$pairs$second)
}

as.matrix.mixed_cor <- function(x, ...) {
  copied(x$correlation)
}

as.data.frame.mixed_cor <- function(x, ...) {
  copied(x$pairs)
}

coef.mixed_cor <- function(object, ...) {
  no_further_arguments(...)
  stats::setNames(object$pairs$rho, pair_names(object))
}

vcov.mixed_cor <- function(object, ...) {
  names <- names(coef(object, ...))
  result <- ask(object, "covariance")
  signal_warnings(result, NULL)
  `dimnames<-`(result$covariance, list(names, names))
}

confint.mixed_cor <- function(object, parm, level = object$confidence, type = "sandwich", ...) {
  no_further_arguments(...)
  if (identical(type, "sandwich")) {
    return(chosen_rows(rho_intervals(object, level, pair_names(object)), parm))
  }
  if (!isTRUE(type %in% c("percentile", "bca")) || object$resamples == 0) {
    refuse("`type` must be \"sandwich\", or \"percentile\" or \"bca\" for a matrix that was given `resamples`.", NULL)
  }
  if (type == "bca" && is.null(object[["acceleration"]])) {
    refuse("This matrix was saved without what BCa intervals need. Use type = \"percentile\", or fit it again.", NULL)
  }
  ends <- from_draws(object, replace(object$pairs$rho, is.na(object$pairs$bootstrap_se), NA), level)
  ends <- named_ends(ends[[paste0(type, "_lower")]], ends[[paste0(type, "_upper")]], pair_names(object), level)
  chosen_rows(ends, parm)
}

print.mixed_cor <- function(x, digits = 3, ...) {
  print_result(x, "matrix", table = print(round(x$correlation, digits)))
}

summary.mixed_cor <- function(object, ...) {
  no_further_arguments(...)
  structure(list(matrix = object, statuses = table(object$pairs[c("kind", "status")])), class = "summary.mixed_cor")
}

print.summary.mixed_cor <- function(x, digits = 3, ...) {
  pairs <- x$matrix$pairs
  shown <- order(-abs(pairs$rho))[seq_len(min(nrow(pairs), 20))]
  hidden <- c("kind", "status", "p_value", "warning_codes", "minus_ml_se", "percentile_lower", "percentile_upper")
  print_result(x$matrix, "matrix", table = {
    cat("\n")
    print(x$statuses)
    cat(if (length(shown) < nrow(pairs)) "\nThe 20 strongest pairs; as.data.frame() has all:\n" else "\n")
    print(pairs[shown, setdiff(names(pairs), hidden)], digits = digits, row.names = FALSE)
  })
  invisible(x)
}

plot.mixed_cor <- function(x, ...) {
  title <- if (is.null(x[["group"]])) "Correlations" else shortened(joined(c(x$by, x$group), ": "), 50)
  draw_grid(x$correlation, figure(x$correlation, 2), "Correlation", list(...), list(
    col = shades(c("#d7191c", "white", "#2c7bb6")), zlim = c(-1, 1), main = title, xlab = "Variable", ylab = "Variable"
  ))
  invisible(x)
}
