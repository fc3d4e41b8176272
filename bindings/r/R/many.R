polyserial_many <- function(xs, ys, alpha = 0.5, ...) {
  call <- sys.call()
  ordinal <- function(column, set = NULL) {
    as_ordinal(column, if (is.null(set)) "`ys`" else sprintf("Data set %d of `ys`", set), call)
  }
  arguments <- c(
    list(
      xs = each_set(xs, as_numbers),
      ys = if (is.list(ys) && !are_ready(ys)) Map(ordinal, unname(as.list(ys)), seq_along(ys)) else each_set(ys, ordinal),
      alpha = if (!missing(alpha)) alpha
    ),
    with_rows(list(...), each_set)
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

# Converting thousands of columns that need nothing would take as long as fitting them.
are_ready <- function(sets) {
  all(unique(lapply(sets, class)) %in% list("numeric", "integer", c("ordered", "factor")))
}

each_set <- function(sets, convert) {
  if (is.list(sets)) {
    sets <- unname(as.list(sets))
    if (are_ready(sets)) sets else lapply(sets, convert)
  } else if (is.matrix(sets)) {
    sets
  } else {
    convert(sets)
  }
}

polyserial_efficiency <- function(rho = 0.5, thresholds = c(-1.5, -0.5, 0.5, 1.5), alpha = NULL, target = NULL) {
  list2DF(run_engine("efficiency", list(rho = rho, thresholds = thresholds, alpha = alpha, target = target), sys.call()))
}
