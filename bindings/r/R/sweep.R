polyserial_simulate <- function(design, out = NULL, ..., reps = NULL, seed = NULL, extend = FALSE, fits = TRUE,
                                progress = interactive(), precision = "double", backend = "auto", device = NULL) {
  call <- sys.call()
  if (!isTRUE(progress) && !isFALSE(progress)) {
    refuse("`progress` must be TRUE or FALSE.", call)
  }
  folder <- as_path(if (is.null(out)) tempfile("sweep") else out)
  if (is.null(out)) {
    on.exit(unlink(folder, recursive = TRUE))
  }
  arguments <- c(as_design(design, seed), list(
    out = folder, reps = if (is.null(reps) && inherits(design, "polyserial_sweep")) design$reps else reps,
    extend = extend, fits = fits, precision = precision, backend = backend, device = device, ...
  ))
  line <- progress_line(folder)
  on.exit(line$end(), add = TRUE)
  attr(arguments, "watch") <- if (progress) as.call(list(line$update))
  as_sweep(run_engine("simulate", arguments, call), out, call)
}

read_sweep <- function(dir, fits = TRUE) {
  call <- sys.call()
  as_sweep(run_engine("sweep", list(dir = as_path(dir), fits = fits), call), dir, call)
}

polyserial_draw <- function(design, condition = 0, reps = 1, first = 0, seed = NULL) {
  arguments <- c(as_design(design, seed), list(condition = condition, reps = reps, first = first))
  drawn <- run_engine("draw", arguments, sys.call())
  as_item <- function(values, levels) {
    if (levels == 0) {
      return(values)
    }
    structure(as.integer(values), levels = as.character(seq_len(levels)), class = c("ordered", "factor"))
  }
  lapply(drawn$sets, function(columns) {
    structure(list2DF(Map(as_item, columns, drawn$levels)), contaminated = drawn$contaminated)
  })
}

as_path <- function(path) {
  if (is.character(path) && isTRUE(startsWith(path, "~"))) as_utf8(path.expand(path)) else as_utf8(path)
}

as_design <- function(design, seed) {
  if (inherits(design, "polyserial_sweep")) {
    return(list(design = design$design, seed = if (is.null(seed)) design$seed else seed))
  }
  if (is.list(design)) {
    as_text <- function(text) as_utf8(as.character(text))
    design <- rapply(as.list(design), as_text, c("factor", "character"), how = "replace")
  }
  list(design = as_path(design), seed = seed)
}

as_sweep <- function(result, folder, call) {
  signal_warnings(result, call)
  result$cells <- list2DF(result$cells)
  if (!is.null(result$fits)) {
    factors <- result$cells[c("condition", result$data_factors, "method")]
    result$fits <- list2DF(append(result$fits, lapply(factors, `[`, result$fits$cell + 1L), after = 1))
  }
  structure(c(result, list(folder = folder)), class = "polyserial_sweep")
}

# One line of messages, which is written over whenever another part is stored.
progress_line <- function(folder) {
  shown <- ""
  list(
    update = function() {
      step <- run_engine("progress", list(out = folder), NULL)
      if (step$total > 0 && step$text != shown) {
        message("\r", shown <<- step$text, appendLF = FALSE)
      }
    },
    end = function() if (nzchar(shown)) message("\r", strrep(" ", nchar(shown)), "\r", appendLF = FALSE)
  )
}

as.data.frame.polyserial_sweep <- function(x, ...) {
  copied(x$cells)
}

print.polyserial_sweep <- function(x, digits = 3, rows = 30, ...) {
  measures <- c("bias", "rmse", "coverage", "rejection", "recall", "false_flag")
  figures <- Filter(function(values) !all(is.na(values)), x$cells[measures])
  table <- cbind(x$cells[c("condition", x$data_factors, "method", "n_failed")], round(figures, digits))
  say(x$heading)
  print(utils::head(table, rows), row.names = FALSE)
  if (nrow(table) > rows) {
    say(sprintf("... %d cells in all, which `cells` holds with every measure.", nrow(table)))
  }
  say(x$notes)
  invisible(x)
}
