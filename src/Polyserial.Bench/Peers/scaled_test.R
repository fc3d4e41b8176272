# Prints how many of the matrices in a file lavaan's scaled test rejects at 5% under one factor, and how many it fitted.
# Each matrix is stored as doubles: its correlations, then NACOV, then the diagonal of WLS.V.
# The arguments are the file, the number of columns and the number of rows.
suppressMessages(library(lavaan))
arguments <- commandArgs(TRUE)
size <- as.integer(arguments[2])
moments <- size * (size + 1) / 2
names <- paste0("v", seq_len(size))
stored <- matrix(readBin(arguments[1], "double", file.size(arguments[1]) / 8), nrow = size^2 + moments^2 + moments)
p_values <- apply(stored, 2, function(one) {
  fit <- cfa(
    paste("f =~", paste(names, collapse = " + ")),
    sample.cov = matrix(head(one, size^2), size, dimnames = list(names, names)),
    sample.nobs = as.integer(arguments[3]),
    NACOV = matrix(one[size^2 + seq_len(moments^2)], moments), WLS.V = diag(tail(one, moments)),
    estimator = "DWLS", se = "none", test = "scaled.shifted", sample.cov.rescale = FALSE, baseline = FALSE
  )
  lavInspect(fit, "test")$scaled.shifted$pvalue
})
cat(sum(p_values < 0.05), length(p_values), sep = "\n")
