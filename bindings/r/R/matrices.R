mixed_cor_many <- function(data, estimator = "robust", ..., diagnose = FALSE) {
  call <- sys.call()
  given <- if (length(dim(data)) == 3 && is.numeric(data)) from_array(data) else from_tables(data, call)
  result <- run_engine("matrices", c(
    list(data = given$sets, names = as_utf8(given$columns), estimator = estimator, diagnose = diagnose),
    with_options(list(...))
  ), call)
  signal_left_out(result)
  signal_warnings(result, call)

  result$names <- as_given(result$names, given$columns)
  names(result$kinds) <- names(result$levels) <- names(result$orders) <- result$names
  for (name in c("correlation", "se")) {
    result[[name]] <- as_squares(result[[name]], result$names, given$names)
  }
  result$pairs[c("first", "second")] <- lapply(result$pairs[c("first", "second")], as_given, given$columns)
  result$pairs$set <- result$pairs$set + 1L
  result$pairs <- list2DF(append(result$pairs, if (length(given$names)) list(name = given$names[result$pairs$set]), 1))
  result$left_out <- list2DF(result$left_out)
  class(result) <- "mixed_cor_many"
  result
}

from_array <- function(data) {
  list(sets = data, columns = column_names(data), names = dimnames(data)[[3]])
}

from_tables <- function(data, call) {
  if (!is.list(data) || is.data.frame(data) || !length(data)) {
    refuse("`data` must be a list of data sets, or an array of rows by columns by data sets.", call)
  }
  sets <- lapply(unname(data), function(set) {
    if (is.matrix(set) && is.numeric(set) && is.null(colnames(set))) {
      return(set)
    }
    table <- as_table(set, NULL, NULL, call)
    `names<-`(table$columns, as_utf8(names(table$data)))
  })
  columns <- if (is.matrix(data[[1]])) column_names(data[[1]]) else names(data[[1]])
  list(sets = sets, columns = columns, names = names(data))
}

as_squares <- function(entries, columns, names = NULL) {
  size <- length(columns)
  array(entries, c(size, size, length(entries) / size^2), list(columns, columns, names))
}

as.data.frame.mixed_cor_many <- function(x, ...) {
  copied(x$pairs)
}

as.array.mixed_cor_many <- function(x, ...) {
  copied(x$correlation)
}

print.mixed_cor_many <- function(x, digits = 3, ...) {
  print_result(x, "matrices", table = print(round(rowMeans(x$correlation, na.rm = TRUE, dims = 2), digits)))
}

resampled_matrices <- function(m, positive_definite = FALSE, threads = NULL) {
  call <- sys.call()
  squares <- lapply(matrices_of(m, call), function(own) {
    arguments <- list(draws = own$draws, positive_definite = positive_definite, threads = threads)
    as_squares(run_engine("resamples", arguments, call)$matrices, own$names)
  })
  if (inherits(m, "mixed_cor")) squares[[1]] else squares
}
