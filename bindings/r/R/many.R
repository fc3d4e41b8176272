polyserial_many <- function(xs, ys, alpha = 0.5, ..., precision = "double", backend = "auto", device = NULL) {
  call <- sys.call()
  for (sets in list(xs, ys)) {
    warn_of_groups(sets, function(groups) "For a fit in each group, split() the columns by group.", call)
  }
  options <- with_options(list(...), each_set)
  arguments <- c(
    list(xs = each_set(xs, as_numbers), ys = each_set(ys, as_column), alpha = if (!missing(alpha)) alpha),
    options, list(precision = precision, backend = backend, device = device),
    list(set_names = lapply(list(xs = xs, ys = ys, ...), set_names))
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

each_set <- function(sets, convert) {
  if (!is.list(sets)) {
    return(if (is.matrix(sets)) sets else convert(sets))
  }
  sets <- unname(as.list(sets))
  if (.Call(are_ready, sets)) sets else lapply(sets, convert)
}

polyserial_efficiency <- function(rho = 0.5, thresholds = c(-1.5, -0.5, 0.5, 1.5), alpha = NULL, target = NULL) {
  arguments <- list(rho = rho, thresholds = thresholds, alpha = alpha, target = target)
  list2DF(run_engine("efficiency", arguments, sys.call()))
}
