# Times R's fits on request. Each line of input is "PEER COUNT"; each answer is the seconds a fit.
rows <- read.csv(commandArgs(TRUE)[1])
sets <- lapply(split(rows, rows$set), as.list)
peers <- list(
  lavaan = function(d) lavaan:::lav_bvmix_cor_twostep_fit(d$x, d$y),
  polycor = function(d) polycor::polyserial(d$x, d$y, ML = TRUE, std.err = TRUE)
)
requests <- file("stdin", open = "r")
while (length(line <- readLines(requests, 1))) {
  words <- strsplit(line, " ")[[1]]
  count <- as.integer(words[2])
  seconds <- system.time(for (i in seq_len(count)) peers[[words[1]]](sets[[1 + (i - 1) %% length(sets)]]))[["elapsed"]]
  cat(seconds / count, "\n", sep = "")
  flush(stdout())
}
