# Imputed data sets go to the engine as one table, with a column that says which set each row belongs to.

# The data sets of a `mids` or of a list of tables; otherwise NULL.
imputed_sets <- function(data, call) {
  if (inherits(data, "mids")) {
    if (!requireNamespace("mice", quietly = TRUE)) {
      refuse("A `mids` needs the package mice. Get it with install.packages(\"mice\").", call)
    }
    data <- mice::complete(data, "all")
  }
  if (are_tables(data)) {
    lapply(unname(unclass(data)), function(set) if (is.matrix(set)) list2DF(columns_of(unclass(set))) else set)
  }
}

are_tables <- function(data) {
  is_table <- function(set) length(dim(set)) == 2 && ncol(set) > 1
  is.list(data) && is.null(dim(data)) && length(data) > 0 && is.null(Find(Negate(is_table), data))
}

# mixed_cor()'s arguments for those sets. What is given for each row holds in every set.
stacked_imputations <- function(sets, arguments, call) {
  if (!is.null(arguments$imputation)) {
    refuse("`imputation` names a column of one long table. Leave it out where `data` holds several.", call)
  }
  first <- sets[[1]]
  if (!all(vapply(sets, function(set) identical(names(set), names(first)) && nrow(set) == nrow(first), NA))) {
    refuse("The imputed data sets in `data` must all have the same columns and rows.", call)
  }
  data <- lapply(seq_along(first), function(j) stacked_column(lapply(sets, `[[`, j), names(first)[j], call))
  names(data) <- names(first)
  name <- make.unique(c(names(first), ".imp"))[length(first) + 1]
  data[[name]] <- rep(seq_along(sets), each = nrow(first))
  per_row <- setdiff(names(arguments)[lengths(arguments) == nrow(first)], if (all(arguments$by %in% names(first))) "by")
  arguments[per_row] <- lapply(arguments[per_row], function(own) stacked_column(rep(list(own), length(sets)), "", call))
  replace(arguments, c("data", "imputation"), list(data, name))
}

# c() would drop labels and missing codes unless their package is loaded.
stacked_column <- function(columns, name, call) {
  marks <- lapply(columns, function(column) attributes(unname(column)))
  if (all(vapply(marks, identical, NA, marks[[1]]))) {
    kept <- marks[[1]][setdiff(names(marks[[1]]), c("dim", "dimnames"))]
    return(`attributes<-`(unlist(lapply(columns, unclass), use.names = FALSE), kept))
  }
  refuse(sprintf("'%s' has other levels or labels in some imputed data sets. Give it the same in all.", name), call)
}
