# The engine checks the arguments, so its errors already name them.
run_engine <- function(operation, arguments, call) {
  result <- .Call(run_job, operation, arguments)
  if (!is.null(result[["error"]])) {
    refuse(result[["error"]], call, result[["kind"]])
  }
  result
}

# data.table changes vectors in place, so whatever a result keeps or hands out is a copy of its own.
copied <- function(value) {
  .Call(copy_of, value)
}

# A result keeps its arguments, so that what is slow to compute can wait until a method asks for it.
run_again <- function(object, operation, ..., call = NULL) {
  arguments <- attr(object, "arguments")
  changes <- list(...)
  arguments[names(changes)] <- changes
  run_engine(operation, arguments, call)
}

refuse <- function(message, call, kind = "input") {
  # Asking for more than fits in memory is also a fault of the input.
  kinds <- c(kind, if (kind == "memory") "input")
  stop(errorCondition(message, class = c(paste0("polyserial_", kinds, "_error"), "polyserial_error"), call = call))
}

signal_warnings <- function(result, call) {
  codes <- result[["warning_codes"]]
  for (i in seq_along(codes)) {
    warning(warningCondition(result[["warnings"]][[i]], class = c(codes[[i]], "polyserial_warning"), call = call))
  }
}

polyserial_about <- function() {
  run_engine("about", list(), sys.call())
}

.onUnload <- function(path) {
  library.dynam.unload("polyserial", path)
}
