# The engine checks the arguments, so its errors already name them.
run_engine <- function(operation, arguments, call) {
  if (is.null(arguments[["host"]])) {
    arguments[["host"]] <- "r"
  }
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

# A result keeps its arguments, so that what is slow to compute can wait until a method asks for it.
run_again <- function(object, operation, ..., call = NULL) {
  arguments <- attr(object, "arguments")
  if (is.null(arguments[["host"]])) {
    arguments <- with_old_defaults(arguments, object)
  }
  changes <- list(...)
  arguments[names(changes)] <- changes
  run_engine(operation, arguments, call)
}

kept <- function(arguments) {
  copied(c(arguments, host = "r"))
}

# Version 0.2.0 named no host. Its results must be computed again as it computed them.
with_old_defaults <- function(arguments, object) {
  if (identical(object[["estimator"]], "robust") && !is.null(object[["c"]])) {
    arguments[["c"]] <- object[["c"]]
  }
  if (!is.null(arguments[["screen"]]) || isTRUE(arguments[["row_misfit"]])) {
    arguments[["screen_by"]] <- "misfit"
  }
  for (kind in unique(object[["kinds"]])) {
    arguments[[kind]] <- object[["names"]][object[["kinds"]] == kind]
  }
  arguments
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
    warning(warningCondition(for_terminal(text), class = c(codes, "polyserial_warning"), call = call))
  }
}

polyserial_about <- function() {
  run_engine("about", list(), sys.call())
}

.onUnload <- function(path) {
  library.dynam.unload("polyserial", path)
}
