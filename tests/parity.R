# R's side of parity.py. It reads a list of files as JSON, and writes what mixed_cor() makes of each.
read_with_r <- function(request) {
  without <- function(items, positions) items[!(seq_along(items) - 1) %in% unlist(positions)]
  table <- read.csv(text = without(readLines(request$file, warn = FALSE), request$skipped), check.names = FALSE)
  table <- without(as.list(table), request$dropped)
  m <- tryCatch(
    suppressMessages(suppressWarnings(polyserial::mixed_cor(table))),
    polyserial_input_error = function(refusal) NULL
  )
  if (!is.null(m)) {
    list(
      kinds = m$kinds, levels = unname(m$levels), entries = m$correlation,
      codes = c(m$warning_codes, unlist(strsplit(m$pairs$warning_codes, " ")))
    )
  }
}

requests <- jsonlite::parse_json(file("stdin"))
cat(jsonlite::toJSON(lapply(requests, read_with_r), digits = NA, na = "null", null = "null"))
