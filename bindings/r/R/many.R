polyserial_many <- function(xs, ys, alpha = 0.5, ..., precision = "double") {
  call <- sys.call()
  refuse_shuffled(list(xs = xs, ys = ys, ...), call)
  for (sets in list(xs, ys)) {
    warn_of_groups(sets, function(groups) "For a fit in each group, split() the columns by group.", call)
  }
  options <- with_options(list(...), each_set)
  has_rules <- any(c("na", "levels", "merge_levels") %in% names(options))
  arguments <- c(
    list(xs = each_set(xs, as_numbers), ys = each_set(ys, as_column, has_rules), alpha = if (!missing(alpha)) alpha),
    options, list(precision = precision)
  )
  result <- run_engine("many", arguments, call)
  signal_warnings(result, call)

  table <- result$table
  table$set <- table$set + 1L
  names <- c(set_names(ys), set_names(xs))
  if (length(names) >= max(table$set)) {
    table <- append(table, list(name = names[table$set]), after = 1)
  }
  list2DF(table)
}

set_names <- function(sets) {
  if (is.list(sets)) names(sets) else colnames(sets)
}

# Data sets pair up by position, which nobody would expect of the same names in another order.
refuse_shuffled <- function(arguments, call) {
  named <- Filter(length, lapply(arguments, set_names))
  for (i in seq_along(named)) {
    for (j in seq_len(i - 1)) {
      if (!identical(named[[i]], named[[j]]) && identical(sort(named[[i]]), sort(named[[j]]))) {
        refuse(sprintf(
          "`%s` has the names of `%s` in another order. Sort them alike, or remove the names to pair them by position.",
          names(named)[i], names(named)[j]
        ), call)
      }
    }
  }
}

# The labels of ordered factors are worth converting only where an option may name them.
each_set <- function(sets, convert, needs_labels = FALSE) {
  if (!is.list(sets)) {
    return(if (is.matrix(sets)) sets else convert(sets))
  }
  sets <- unname(as.list(sets))
  if (!needs_labels && .Call(are_ready, sets)) sets else lapply(sets, convert)
}

polyserial_efficiency <- function(rho = 0.5, thresholds = c(-1.5, -0.5, 0.5, 1.5), alpha = NULL, target = NULL) {
  arguments <- list(rho = rho, thresholds = thresholds, alpha = alpha, target = target)
  list2DF(run_engine("efficiency", arguments, sys.call()))
}
