polyserial_many <- function(xs, ys, alpha = 0.5, ...) {
  call <- sys.call()
  arguments <- c(
    list(
      xs = each_set(xs, as_numbers), ys = each_set(ys, as_ordinal, "`ys`", call),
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

each_set <- function(sets, convert, title = NULL, call = NULL) {
  one <- function(column, title) if (is.null(call)) convert(column) else convert(column, title, call)
  if (!is.list(sets)) {
    return(if (is.matrix(sets)) sets else one(sets, title))
  }
  sets <- unname(as.list(sets))
  if (.Call(are_ready, sets)) {
    return(sets)
  }
  lapply(seq_along(sets), function(i) one(sets[[i]], paste("Data set", i, "of", title)))
}

polyserial_efficiency <- function(rho = 0.5, thresholds = c(-1.5, -0.5, 0.5, 1.5), alpha = NULL, target = NULL) {
  arguments <- list(rho = rho, thresholds = thresholds, alpha = alpha, target = target)
  list2DF(run_engine("efficiency", arguments, sys.call()))
}
