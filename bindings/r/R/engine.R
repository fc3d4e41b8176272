# The engine checks the arguments, so its errors already name them.
run_engine <- function(operation, arguments, call) {
  result <- .Call(run_job, operation, arguments)
  if (!is.null(result[["error"]])) {
    refuse(result[["error"]], call, result[["kind"]])
  }
  result
}

# A result keeps its arguments, so that what is slow to compute can wait until a method asks for it.
run_again <- function(object, operation, ...) {
  arguments <- attr(object, "arguments")
  changes <- list(...)
  arguments[names(changes)] <- changes
  run_engine(operation, arguments, NULL)
}

refuse <- function(message, call, kind = "input") {
  stop(errorCondition(message, class = c(paste0("polyserial_", kind, "_error"), "polyserial_error"), call = call))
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
