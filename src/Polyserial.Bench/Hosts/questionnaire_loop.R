# A study of 25 items and 500 rows as a loop in R, with the package in the library that is named. For each count that
# it reads, it prints the processor's seconds for one of so many repetitions.
library(polyserial, lib.loc = commandArgs(trailingOnly = TRUE))

loadings <- diag(5) %x% c(0.8, 0.7, 0.6, -0.7, -0.6)
correlations <- loadings %*% (0.3 + diag(0.7, 5)) %*% t(loadings)
diag(correlations) <- 1
root <- chol(correlations)

repetition <- function() {
  latent <- matrix(rnorm(500 * 25), 500) %*% root
  items <- matrix(findInterval(latent, c(-1.5, -0.5, 0.5, 1.5)), 500)
  suppressWarnings(polyserial::mixed_cor(as.data.frame(items), threads = 1))
}

requests <- file("stdin", "r")
while (length(count <- as.integer(readLines(requests, 1)))) {
  time <- system.time(for (i in seq_len(count)) repetition(), gcFirst = FALSE)
  cat((time[["user.self"]] + time[["sys.self"]]) / count, "\n")
}
