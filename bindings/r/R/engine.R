# The engine checks the arguments, so its errors already name them.
run_engine <- function(operation, arguments, call) {
  arguments[["host"]] <- "r"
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

# A code with another spelling comes twice with one text, and is one condition of both classes.
signal_warnings <- function(result, call) {
  texts <- result[["warnings"]]
  for (text in unique(texts)) {
    codes <- unique(result[["warning_codes"]][texts == text])
    warning(warningCondition(text, class = c(codes, "polyserial_warning"), call = call))
  }
}

polyserial_about <- function() {
  run_engine("about", list(), sys.call())
}

.onUnload <- function(path) {
  library.dynam.unload("polyserial", path)
}
