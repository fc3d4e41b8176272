mixed_cor <- function(data, estimator = "robust", alpha = 0.5, c = "auto", ordinal = NULL, continuous = NULL,
                      transform = "none", freq = NULL, sampling_weights = NULL, cluster = NULL,
                      screen = NULL, row_misfit = FALSE, resamples = NULL, seed = NULL,
                      interval = "fisher", confidence = 0.95, threads = NULL,
                      na = NULL, levels = NULL, merge_levels = NULL, by = NULL, covariates = NULL,
                      correct = 0, screen_by = "all", minus_ml = FALSE) {
  call <- sys.call()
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
    na = na, levels = levels, merge_levels = merge_levels, covariates = covariates
  ))
  result <- run_engine("matrix", arguments, call)
  if (length(result$left_out$name)) {
    message(for_terminal(printable(left_out_text(result$left_out))))
  }
  signal_warnings(result, call)
  if (is.null(by)) {
    new_matrix(result, kept(arguments), table$data)
  } else {
    new_groups(result, kept(arguments), table$data, table$by)
  }
}

# The user's columns as a plain list, the same as the engine reads them, and the name of the one that has the groups.
as_table <- function(data, by, cluster, call) {
  if (is.matrix(data)) {
    data <- as.data.frame(unclass(data))
  }
  if (!is.list(data) || is.null(names(data)) || !length(data)) {
    refuse("`data` must be a data frame, a matrix or a named list of columns.", call)
  }
  data <- stats::setNames(lapply(seq_along(data), function(j) data[[j]]), names(data))
  table <- if (is.null(by)) list(data = data) else with_group_column(data, by, call)
  identifying <- names(table$data) %in% c(table$by, if (is.character(cluster) && length(cluster) == 1) cluster)
  table$columns <- lapply(seq_along(identifying), function(j) {
    column <- table$data[[j]]
    if (NCOL(column) > 1) {
      return(list(unusable = "tables"))
    }
    as_column(if (identifying[j]) as_identifiers(column) else column)
  })
  table
}

new_matrix <- function(result, arguments, data) {
  result$levels <- Map(
    function(levels, j) as_given(levels, labels_of(data[[j]])), result$levels, match(result$names, arguments$names)
  )
  result$names <- as_given(result$names, names(data))
  result$pairs[c("first", "second")] <- lapply(result$pairs[c("first", "second")], as_given, names(data))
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
  structure(result, arguments = arguments, class = "mixed_cor")
}

left_out_text <- function(left_out) {
  paste0("Left out: ", joined(paste0("'", left_out$name, "' (", left_out$detail, ")")), ".")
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
  covariance <- run_again(object, "covariance")$covariance
  dimnames(covariance) <- list(names, names)
  covariance
}

confint.mixed_cor <- function(object, parm, level = object$confidence, type = "sandwich", ...) {
  no_further_arguments(...)
  if (identical(type, "sandwich")) {
    ends <- at_level(object, "matrix", level, resamples = NULL, seed = NULL)$pairs[c("ci_lower", "ci_upper")]
  } else if (identical(type, "percentile") && object$resamples > 0) {
    estimate <- replace(object$pairs$rho, is.na(object$pairs$bootstrap_se), NA)
    ends <- from_draws(object, estimate, level)[c("percentile_lower", "percentile_upper")]
  } else {
    refuse("`type` must be \"sandwich\", or \"percentile\" for a matrix that was given `resamples`.", NULL)
  }
  chosen_rows(named_ends(ends[[1]], ends[[2]], pair_names(object), level), parm)
}

print.mixed_cor <- function(x, digits = 3, ...) {
  print_matrix_heading(x)
  print(round(x$correlation, digits))
  print_warnings(x)
  invisible(x)
}

print_matrix_heading <- function(x) {
  print_title("Mixed correlations", x)
  for (text in stats::na.omit(x[["comparison"]])) {
    say(text)
  }
  group <- if (!is.null(x[["group"]])) paste0(" where ", as_utf8(x$by), " is ", as_utf8(x$group))
  screening <- if (!is.null(attr(x, "arguments")[["screen"]])) paste(", after screening out", length(x$screened_rows))
  say(format(x$n, scientific = FALSE), " rows", group, screening)
  for (reason in unique(x[["screened_reasons"]])) {
    say("Screened out by ", reason, ": ", shortened(toString(x$screened_rows[x$screened_reasons == reason]), 300))
  }
  for (kind in sort(unique(x$kinds), decreasing = TRUE)) {
    say(sum(x$kinds == kind), " ", kind, ": ", shortened(joined(x$names[x$kinds == kind]), 300))
  }
  # The order sets the signs, and only that of rising numbers goes without saying.
  shown <- which(vapply(x$levels, function(levels) !is_rising(levels), NA))
  orders <- vapply(shown, function(j) order_text(x$levels[[j]], x[["orders"]][j]), "")
  for (order in unique(orders)) {
    say(order, " in ", shortened(joined(x$names[shown][orders == order]), 300))
  }
  if (NROW(x[["left_out"]])) {
    say(left_out_text(x$left_out))
  }
  if (x$resamples > 0) {
    say(x$resamples, " resamples. Seed: ", format(x$seed, scientific = FALSE))
  }
}

is_rising <- function(levels) {
  numbers <- suppressWarnings(as.double(as_utf8(levels)))
  !anyNA(numbers) && !is.unsorted(numbers)
}

summary.mixed_cor <- function(object, ...) {
  no_further_arguments(...)
  structure(list(matrix = object, statuses = table(object$pairs[c("kind", "status")])), class = "summary.mixed_cor")
}

print.summary.mixed_cor <- function(x, digits = 3, ...) {
  print_matrix_heading(x$matrix)
  say("Smallest eigenvalue: ", format(x$matrix$smallest_eigenvalue, digits = digits))
  cat("\n")
  print(x$statuses)
  pairs <- x$matrix$pairs
  shown <- order(-abs(pairs$rho))[seq_len(min(nrow(pairs), 20))]
  cat(if (length(shown) < nrow(pairs)) "\nThe 20 strongest pairs; as.data.frame() has all:\n" else "\n")
  pairs <- pairs[shown, setdiff(names(pairs), c("kind", "status", "p_value", "warning_codes", "minus_ml_se"))]
  print(pairs, digits = digits, row.names = FALSE)
  print_warnings(x$matrix)
  invisible(x)
}

plot.mixed_cor <- function(x, ...) {
  title <- if (is.null(x[["group"]])) "Correlations" else shortened(joined(c(x$by, x$group), ": "), 50)
  draw_grid(x$correlation, figure(x$correlation, 2), "Correlation", list(...), list(
    col = shades(c("#d7191c", "white", "#2c7bb6")), zlim = c(-1, 1), main = title, xlab = "Variable", ylab = "Variable"
  ))
  invisible(x)
}
