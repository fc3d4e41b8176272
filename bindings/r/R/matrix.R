mixed_cor <- function(data, estimator = "robust", alpha = 0.5, c = 0.6, ordinal = NULL, continuous = NULL,
                      transform = "none", freq = NULL, sampling_weights = NULL, cluster = NULL,
                      screen = NULL, row_misfit = FALSE, resamples = NULL, seed = NULL,
                      interval = "fisher", confidence = 0.95, threads = NULL) {
  call <- sys.call()
  if (is.matrix(data)) {
    data <- as.data.frame(unclass(data))
  }
  if (!is.list(data) || is.null(names(data))) {
    refuse("`data` must be a data frame, a matrix or a named list of columns.", call)
  }
  titles <- sprintf("Column \"%s\" of `data`", names(data))
  columns <- lapply(seq_along(data), function(j) as_ordinal(data[[j]], titles[j], call))
  arguments <- with_rows(list(
    data = columns, names = names(data), estimator = estimator, alpha = if (!missing(alpha)) alpha,
    c = if (!missing(c)) c, ordinal = ordinal, continuous = continuous, transform = transform,
    freq = freq, sampling_weights = sampling_weights, cluster = cluster, screen = screen, row_misfit = row_misfit,
    resamples = resamples, seed = if (is.null(resamples)) seed else seed_or_drawn(seed),
    interval = interval, confidence = confidence, threads = threads
  ))
  result <- run_engine("matrix", arguments, call)
  signal_warnings(result, call)
  new_matrix(result, arguments)
}

new_matrix <- function(result, arguments) {
  for (name in c("correlation", "se", "counts", if (!is.null(result$repaired)) "repaired")) {
    dimnames(result[[name]]) <- list(result$names, result$names)
  }
  names(result$kinds) <- names(result$levels) <- result$names
  result$pairs <- list2DF(result$pairs)
  result$screened_rows <- result$screened_rows + 1L
  if (!is.null(result$rows)) {
    result$rows <- list2DF(result$rows)
  }
  if (!is.null(result$draws)) {
    colnames(result$draws) <- pair_names(result)
  }
  structure(result, arguments = copied(arguments), class = "mixed_cor")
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
  screening <- if (!is.null(attr(x, "arguments")$screen)) paste(", after screening out", length(x$screened_rows))
  say(format(x$n, scientific = FALSE), " rows", screening)
  for (kind in sort(unique(x$kinds), decreasing = TRUE)) {
    say(sum(x$kinds == kind), " ", kind, ": ", toString(x$names[x$kinds == kind], width = 300))
  }
  # Two labels need no order of the user's, and the one that they got sets the signs.
  orders <- vapply(Filter(is_two_words, x$levels), paste, "", collapse = " < ")
  for (order in unique(orders)) {
    say(order, " in ", toString(names(orders)[orders == order], width = 300))
  }
  if (x$resamples > 0) {
    say(x$resamples, " resamples. Seed: ", format(x$seed, scientific = FALSE))
  }
}

is_two_words <- function(levels) {
  length(levels) == 2 && !all(grepl("^[-0-9.]+$", levels))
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
  pairs <- pairs[shown, setdiff(names(pairs), c("kind", "status", "p_value", "warning_codes"))]
  print(pairs, digits = digits, row.names = FALSE)
  print_warnings(x$matrix)
  invisible(x)
}

plot.mixed_cor <- function(x, ...) {
  colours <- grDevices::colorRampPalette(c("#d7191c", "white", "#2c7bb6"))(101)
  draw_grid(
    x$correlation, figure(x$correlation, 2), list(...),
    list(col = colours, zlim = c(-1, 1), main = "Correlations, from -1 (red) to 1 (blue)")
  )
  invisible(x)
}
