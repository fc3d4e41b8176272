# Each line of input is "TASK COUNT". The answer is the seconds a fit, or for `memory` the resident megabytes.
read_sets <- function(name, type, size) {
  file <- file.path(commandArgs(TRUE)[1], name)
  values <- matrix(readBin(file, type, file.size(file) / size), 500)
  lapply(seq_len(ncol(values)), function(set) values[, set])
}
xs <- read_sets("x", "double", 8)
ys <- read_sets("y", "integer", 4)

seconds <- function(code) {
  start <- Sys.time()
  force(code)
  as.double(Sys.time() - start, units = "secs")
}

tasks <- list(
  load = function(count) seconds(polyserial::polyserial(xs[[1]], ys[[1]])),
  loop = function(count) {
    library(polyserial)
    seconds(for (i in seq_len(count)) polyserial(xs[[i]], ys[[i]])) / count
  },
  lavaan = function(count) {
    two_step <- lavaan:::lav_bvmix_cor_twostep_fit
    seconds(for (i in seq_len(count)) two_step(xs[[i]], ys[[i]])) / count
  },
  batch = function(threads) {
    elapsed <- seconds(batch <- polyserial::polyserial_many(xs, ys, threads = threads))
    stopifnot(mean(is.na(batch$se)) < 0.1)
    elapsed / length(xs)
  },
  memory = function(count) {
    x <- xs[[1]][1:100]
    y <- ys[[1]][1:100] > 2
    for (i in seq_len(count)) polyserial::polyserial(x, y, diagnose = i %% 10 == 0)
    as.double(gsub("\\D", "", grep("VmRSS", readLines("/proc/self/status"), value = TRUE))) / 1000
  }
)

options(warn = -1)
requests <- file("stdin", open = "r")
while (length(line <- readLines(requests, 1))) {
  words <- strsplit(line, " ")[[1]]
  cat(tasks[[words[1]]](as.integer(words[2])), "\n", sep = "")
  flush(stdout())
}
