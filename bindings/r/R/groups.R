# With `by`, mixed_cor() gives a list that has a matrix for each group.

# The engine groups by columns of the table, so each vector becomes one.
with_group_column <- function(data, by, call) {
  if (is.character(by) && (length(by) != NROW(data[[1]]) || all(by %in% names(data)))) {
    return(list(data = data, by = by))
  }
  columns <- if (is.list(by) && !inherits(by, "POSIXlt")) as.list(by) else list(by)
  if (any(vapply(columns, NROW, 0) != NROW(data[[1]]))) {
    refuse(sprintf("`by` must name columns, or have a value for each of the %d rows.", NROW(data[[1]])), call)
  }
  titles <- if (is.null(names(columns))) character(length(columns)) else names(columns)
  added <- make.unique(c(names(data), ifelse(nzchar(titles), titles, "group")))[-seq_along(data)]
  data[added] <- columns
  list(data = data, by = added)
}

new_groups <- function(result, rules, data, by) {
  names <- as_given(vapply(result$groups, `[[`, "", "group"), labels_of(data[[by[1]]]))
  by <- joined(by)
  groups <- lapply(seq_along(names), function(i) {
    own <- new_matrix(result$groups[[i]], rules, data)
    own[c("by", "group")] <- list(by, names[i])
    own
  })
  structure(groups, names = names, by = copied(by), class = "mixed_cor_groups")
}

print.mixed_cor_groups <- function(x, ...) {
  print_each(x, attr(x, "by"), ...)
}

summary.mixed_cor_groups <- function(object, ...) {
  structure(lapply(object, summary, ...), by = attr(object, "by"), class = "summary.mixed_cor_groups")
}

print.summary.mixed_cor_groups <- function(x, ...) {
  print_each(x, attr(x, "by"), ...)
}

print_each <- function(groups, by, ...) {
  print_result(list(count = length(groups), by = by), "groups")
  for (group in groups) {
    cat("\n")
    print(group, ...)
  }
  invisible(groups)
}

as.data.frame.mixed_cor_groups <- function(x, ...) {
  stacked(lapply(x, as.data.frame))
}

stacked <- function(tables) {
  data.frame(group = rep(names(tables), vapply(tables, nrow, 0L)), do.call(rbind, unname(tables)), check.names = FALSE)
}

coef.mixed_cor_groups <- function(object, ...) {
  do.call(cbind, lapply(object, coef, ...))
}

vcov.mixed_cor_groups <- function(object, ...) {
  lapply(object, vcov, ...)
}

confint.mixed_cor_groups <- function(object, ...) {
  lapply(object, confint, ...)
}

as.matrix.mixed_cor_groups <- function(x, ...) {
  refuse("There is a matrix for each group. Take one, as in as.matrix(x[[1]]), or use lapply(x, as.matrix).", NULL)
}

plot.mixed_cor_groups <- function(x, ...) {
  old <- grDevices::devAskNewPage(grDevices::dev.interactive(orNone = TRUE))
  on.exit(grDevices::devAskNewPage(old))
  for (group in x) {
    plot(group, ...)
  }
  invisible(x)
}
