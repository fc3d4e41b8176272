# The engine checks the arguments, so its errors already name them.
run_engine <- function(operation, arguments, call) {
  result <- .Call(run_job, operation, arguments)
  if (!is.null(result[["error"]])) {
    refuse(for_terminal(result[["error"]]), call, result[["kind"]])
  }
  result
}

# data.table changes vectors in place, so whatever a result keeps or hands out is a copy of its own.
copied <- function(value) {
  .Call(copy_of, value)
}

# What is slow to compute waits until a method asks the engine for it. The result holds all that this takes.
ask <- function(object, operation, ..., call = NULL) {
  run_engine(operation, list(result = as_record(object), ...), call)
}

as_record <- function(object) {
  if (inherits(object, "mixed_cor_groups")) {
    return(lapply(unname(unclass(object)), as_record))
  }
  # A result of an earlier release has its arguments, which the engine migrates, and may have Windows' text.
  record <- c(unclass(object), list(arguments = attr(object, "arguments")))
  record[["levels"]] <- unname(record[["levels"]])
  record[["pairs"]] <- Filter(is.numeric, record[["pairs"]])
  rapply(record, as_utf8, "character", how = "replace", otherwise = "CP1252")
}

refuse <- function(message, call, kind = "input") {
  # Asking for more than fits in memory is also a fault of the input.
  kinds <- c(kind, if (kind == "memory") "input")
  stop(errorCondition(message, class = c(paste0("polyserial_", kinds, "_error"), "polyserial_error"), call = call))
}

signal_warnings <- function(result, call) {
  for (i in seq_along(result[["warnings"]])) {
    class <- c(result[["warning_codes"]][i], "polyserial_warning")
    warning(warningCondition(for_terminal(result[["warnings"]][i]), class = class, call = call))
  }
}

polyserial_about <- function() {
  run_engine("about", list(), sys.call())
}

.onUnload <- function(path) {
  library.dynam.unload("polyserial", path)
}
