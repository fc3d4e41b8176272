# The rows that lavaan is given. It fits nothing to them, but needs them for factor scores.

# Those that were left out stay as empty rows, so that the scores line up with the data.
lavaan_rows <- function(groups, by, keeps_places) {
  first <- groups[[1]]
  values <- matrix(NA_real_, first$row_count, ncol(first$values))
  labels <- rep(NA_character_, first$row_count)
  for (g in seq_along(groups)) {
    values[groups[[g]]$rows + 1, ] <- groups[[g]]$values
    labels[groups[[g]]$rows + 1] <- if (is.null(by)) NA else names(groups)[g]
  }
  rows <- as_lavaan_data(values, first)
  rows[by] <- list(labels)
  if (keeps_places) rows else rows[first$rows + 1, , drop = FALSE]
}

# `values` has a column for each variable and predictor, with an item's levels counted from 0.
as_lavaan_data <- function(values, group) {
  rows <- stats::setNames(as.data.frame(values), c(group$variables, group$predictors))
  for (name in names(Filter(length, group$levels))) {
    rows[[name]] <- ordered(group$levels[[name]][rows[[name]] + 1], group$levels[[name]])
  }
  # lavaan would drop a row that lacks a predictor.
  for (name in group$predictors) {
    rows[[name]][is.na(rows[[name]])] <- group$predictor_means[[name]]
  }
  rows
}

# lavPredict() and lavInspect(fit, "data") read the same matrix. The first needs the empty rows, and with them a
# reliability that is computed from the second would be NA. Only the second labels the matrix, so that is where they go.
with_empty_rows_marked <- function(rows) {
  if (any(is_empty_row(rows))) structure(rows, class = c("polyserial_rows", class(rows))) else rows
}

is_empty_row <- function(rows) {
  rowSums(!is.na(rows)) == 0
}

`dimnames<-.polyserial_rows` <- function(x, value) {
  rows <- `dimnames<-`(unclass(x), list(seq_len(nrow(x)), value[[2]]))
  rows[!is_empty_row(rows), , drop = FALSE]
}

# What is computed from the rows, such as residuals, is a plain matrix that keeps them all.
Ops.polyserial_rows <- function(e1, e2) {
  unclass(NextMethod())
}
