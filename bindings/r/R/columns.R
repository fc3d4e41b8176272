# These turn R's columns into what the engine reads. It decides their kinds and orders, by the rules of the tool.

as_column <- function(column) {
  # The engine reads bit64's integers itself, so that bit64 need not be loaded.
  if ((is.numeric(column) && !is.object(column)) || inherits(column, "integer64")) {
    column
  } else if (is.data.frame(column) && ncol(column) == 1) {
    as_column(column[[1]])
  } else if (is.factor(column)) {
    list(values = as.integer(column), labels = as_utf8(levels(column)), ordered = is.ordered(column))
  } else if (inherits(column, c("haven_labelled", "labelled"))) {
    from_labelled(column)
  } else if (NCOL(column) == 1) {
    from_vector(column)
  } else {
    list(unusable = "tables")
  }
}

from_vector <- function(column) {
  if (inherits(column, c("Date", "POSIXt"))) {
    return(list(unusable = "dates"))
  }
  switch(typeof(column),
    "NULL" = NULL,
    "integer" = ,
    "double" = as.double(column),
    "character" = as_utf8(as.vector(column)),
    "logical" = list(values = as.integer(column) + 1L, labels = c("FALSE", "TRUE"), ordered = FALSE),
    list(unusable = paste("values of type", typeof(column)))
  )
}

# It reads haven's attributes itself, so that haven need not be loaded. Stata's tagged values are NA already.
from_labelled <- function(column) {
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range", exact = TRUE)
  values[values %in% attr(column, "na_values", exact = TRUE)] <- NA
  if (!is.null(range)) {
    values[which(values >= range[1] & values <= range[2])] <- NA
  }
  labels <- attr(column, "labels", exact = TRUE)
  labels <- labels[!is.na(labels)]
  if (!length(labels)) {
    return(as_column(values))
  }
  if (is.numeric(values)) {
    return(list(values = values, labels = as_utf8(names(labels)), codes = as.double(labels)))
  }
  codes <- sort(unique(values), method = "radix")
  label <- names(labels)[match(codes, labels)]
  list(values = match(values, codes), labels = as_utf8(ifelse(is.na(label), codes, label)), ordered = FALSE)
}

# Where only numbers will do, TRUE is 1.
as_numbers <- function(column) {
  if (is.numeric(column) && !is.object(column)) {
    return(column)
  }
  if (is.data.frame(column) && ncol(column) == 1) {
    column <- column[[1]]
  }
  if (is.null(column) || is.logical(column)) column else as_column(column)
}

# Only whether two rows share a cluster or a group matters, so any kind of identifier will do.
as_identifiers <- function(column) {
  # Times can differ by less than they print.
  if (inherits(column, "Date")) {
    as.character(column)
  } else if (inherits(column, "POSIXt")) {
    format(column, "%Y-%m-%d %H:%M:%OS6")
  } else {
    column
  }
}

as_clusters <- function(column) {
  if (is.data.frame(column) && ncol(column) == 1) {
    column <- column[[1]]
  }
  as_column(as_identifiers(column))
}

# `na`, `keep`, `levels` or `merge_levels`: values for every column, or a list or a vector with the names of columns.
as_rule <- function(rule) {
  if (is.list(rule)) {
    stats::setNames(lapply(rule, function(values) as_rule(unname(values))), as_utf8(names(rule)))
  } else if (!is.null(names(rule))) {
    as_rule(split(unname(rule), factor(names(rule), unique(names(rule)))))
  } else if (is.factor(rule) || is.character(rule) || is.logical(rule)) {
    as_utf8(as.character(rule))
  } else {
    rule
  }
}

# Converts the options that have a value for each row, or that name columns or their values.
with_options <- function(arguments, each = function(column, convert) convert(column)) {
  for (name in names(arguments)[lengths(arguments) > 0]) {
    given <- arguments[[name]]
    arguments[[name]] <- switch(name,
      "freq" = ,
      "sampling_weights" = each(given, as_numbers),
      "cluster" = each(given, as_clusters),
      "na" = ,
      "keep" = ,
      "levels" = ,
      "merge_levels" = as_rule(given),
      "ordinal" = ,
      "continuous" = ,
      "covariates" = as_utf8(given),
      next
    )
  }
  arguments
}

# dplyr's groups are an attribute of the table, which every function here would otherwise pass over.
warn_of_groups <- function(data, advice, call) {
  groups <- if (inherits(data, "grouped_df")) setdiff(names(attr(data, "groups")), ".rows")
  if (length(groups)) {
    message <- paste0(
      "The table is grouped by ", toString(groups), ", but all of its rows were pooled. ", advice(groups),
      " To pool them, use ungroup() first."
    )
    signal_warnings(list(warnings = message, warning_codes = "groups_pooled"), call)
  }
}
