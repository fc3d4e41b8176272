# Each line of input holds a file, arguments of mixed_cor(), and what follows. The answer is the seconds of one call.
library(polyserial)
options(warn = -1)

requests <- file("stdin", open = "r")
while (length(line <- readLines(requests, 1))) {
  parts <- strsplit(paste0(line, "|;"), ";")[[1]]
  table <- read.csv(parts[1])
  call <- str2lang(sprintf("%s(mixed_cor(table, threads = 1, %s))", sub("[|].*", "", parts[3]), parts[2]))
  if (nrow(table) < 1000) eval(call)
  start <- Sys.time()
  count <- 0
  while ((elapsed <- as.double(Sys.time() - start, units = "secs")) < 0.1) {
    eval(call)
    count <- count + 1
  }
  cat(elapsed / count, "\n", sep = "")
  flush(stdout())
}
