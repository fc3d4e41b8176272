# These turn R's columns into what the engine reads. It takes plain vectors and factors as they are, and refuses
# whatever is left that is not a column.

as_numbers <- function(column) {
  if (!is.object(column)) {
    return(column)
  }
  if (is.data.frame(column) && ncol(column) == 1) {
    as_numbers(column[[1]])
  } else if (is_labelled(column)) {
    without_declared_missing(column)
  } else if (is.numeric(column) && NCOL(column) == 1) {
    as.double(column)
  } else if (inherits(column, c("Date", "POSIXt"))) {
    as.character(column)
  } else {
    column
  }
}

as_ordinal <- function(column, title, call) {
  if (is.numeric(column) && !is.object(column)) {
    column
  } else if (is.data.frame(column) && ncol(column) == 1) {
    as_ordinal(column[[1]], title, call)
  } else if (is_labelled(column)) {
    labelled_as_ordinal(column, title, call)
  } else if (is_category(column)) {
    ordered_or_binary(column, title, call)
  } else {
    as_numbers(column)
  }
}

# Only whether two rows share a cluster matters, so any kind of identifier will do.
as_clusters <- function(column) {
  if (is.null(column) || (is.numeric(column) && !is.object(column))) {
    return(column)
  }
  if (inherits(column, c("Date", "POSIXt"))) {
    return(as.double(column))
  }
  # bit64's identifiers can have more digits than a double.
  column <- if (inherits(column, "integer64")) as.character(column) else as_numbers(column)
  # factor() takes away the level that addNA() gives to what is missing.
  if (is_category(column)) as.integer(factor(as_factor(column))) else column
}

is_category <- function(column) {
  is.factor(column) || ((is.character(column) || is.logical(column)) && NCOL(column) == 1)
}

# The order of text does not depend on the locale, so neither does the sign of a correlation.
as_factor <- function(column) {
  if (is.factor(column)) column else factor(column, sort(unique(as.vector(column)), method = "radix"))
}

ordered_or_binary <- function(column, title, call) {
  column <- as_factor(column)
  count <- sum(!is.na(levels(column)))
  if (count > 2 && !is.ordered(column)) {
    refuse(
      paste(title, "has", count, "levels and no order. If it is ordinal, use ordered(..., levels = c(...))."),
      call
    )
  }
  column
}

is_labelled <- function(column) {
  inherits(column, c("haven_labelled", "labelled"))
}

# It reads haven's attributes itself, so that haven need not be loaded. Stata's tagged values are NA already.
without_declared_missing <- function(column) {
  if (is.factor(column)) {
    return(column)
  }
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range", exact = TRUE)
  values[values %in% attr(column, "na_values", exact = TRUE)] <- NA
  if (!is.null(range)) {
    values[which(values >= range[1] & values <= range[2])] <- NA
  }
  values
}

labelled_as_ordinal <- function(column, title, call) {
  values <- without_declared_missing(column)
  labels <- attr(column, "labels", exact = TRUE)
  labels <- labels[!is.na(labels)]
  if (is.numeric(values)) {
    return(if (length(labels)) list(values = values, labels = names(labels), codes = as.double(labels)) else values)
  }
  values <- ordered_or_binary(values, title, call)
  label <- as.character(names(labels))[match(levels(values), labels)]
  list(values = as.integer(values), labels = ifelse(is.na(label), levels(values), label))
}

# The arguments that have a value for each row.
with_rows <- function(arguments, each = function(column, convert) convert(column)) {
  for (name in intersect(c("freq", "sampling_weights", "cluster"), names(arguments))) {
    arguments[name] <- list(each(arguments[[name]], if (name == "cluster") as_clusters else as_numbers))
  }
  arguments
}
