# Prints the seconds of lavCor alone and with its covariance, then its entries below the diagonal.
# The argument is a CSV file whose ordinal columns start with y.
suppressMessages(library(lavaan))
arguments <- commandArgs(TRUE)
answers <- read.csv(arguments[1])
items <- grep("^y", names(answers), value = TRUE)

# R compiles a function on its first calls.
invisible(lavCor(answers[c(1:4, ncol(answers))], ordered = items[1:4]))
alone <- min(replicate(3, system.time(entries <<- lavCor(answers, ordered = items))[["elapsed"]]))
with_covariance <- system.time(vcov(lavCor(answers, ordered = items, se = "robust.sem", output = "fit")))[["elapsed"]]
cat(alone, with_covariance, entries[lower.tri(entries)], sep = "\n")
