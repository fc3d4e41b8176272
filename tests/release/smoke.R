# The installed R package's smoke test. Usage: Rscript smoke.R SURVEY.csv [no-fork]
survey <- read.csv(commandArgs(TRUE)[[1]])
rho <- function() round(polyserial::polyserial(survey$stress, survey$sleep)$rho, 5)
se <- polyserial::polyserial_boot(survey$stress, survey$sleep, resamples = 2000, seed = 1, threads = 2)$se
entry <- as.matrix(polyserial::mixed_cor(survey[c("stress", "sleep")]))[1, 2]
refusal <- tryCatch(polyserial::polyserial(survey$stress, survey$sleep[-1]), error = identity)
stopifnot(
  abs(rho() + 0.42759) < 1e-9, se > 0.03, se < 0.07, abs(entry - rho()) < 1e-4,
  inherits(refusal, "polyserial_input_error"), any(grepl("Welz", format(citation("polyserial"))))
)

if (.Platform$OS.type == "unix" && !"no-fork" %in% commandArgs(TRUE)) {
  forked <- parallel::mccollect(parallel::mcparallel(rho()))[[1]]
  stopifnot(if (Sys.info()[["sysname"]] == "Darwin") grepl("forked process", forked) else identical(forked, rho()))
}
cat("R:", R.version$platform, unlist(polyserial::polyserial_about()), "\n")
