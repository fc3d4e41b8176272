# A batch, a bootstrap and a sweep from R. Usage: hosts.R BACKEND, or fork for the GPU here and then in a child.
# It prints their results as JSON, and the warnings about the GPU as a message.
survey <- na.omit(read.csv("examples/survey.csv")[c("stress", "sleep")])
sets <- lapply(1:40, function(dropped) survey[-seq_len(dropped), ])

compute <- function(backend) {
  notices <- character()
  note <- function(warning) {
    notices <<- c(notices, if (inherits(warning, "gpu_not_used")) conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
  device <- if (backend == "auto") "cuda:0"
  withCallingHandlers(warning = note, {
    batch <- polyserial::polyserial_many(
      lapply(sets, `[[`, "stress"), lapply(sets, `[[`, "sleep"),
      alpha = c(0, 0.5), threads = 2, backend = backend, device = device
    )
    boot <- polyserial::polyserial_boot(
      survey$stress, survey$sleep,
      resamples = 800, seed = 3, threads = 2, backend = backend, device = device
    )
    sweep <- polyserial::polyserial_simulate(
      list(n = 200, reps = 2, estimator = "robust", interval = c("wald", "percentile"), resamples = 60),
      threads = 2, backend = backend, device = device
    )
  })
  results <- list(batch = batch[c("status", "rho", "se")], draws = boot$draws, sweep = sweep$fits[c("estimate", "se")])
  list(results = results, notices = notices)
}

mode <- commandArgs(trailingOnly = TRUE)
done <- compute(if (mode == "fork") "gpu" else mode)
if (mode == "fork") {
  done <- parallel::mccollect(parallel::mcparallel(compute("gpu")))[[1]]
}
message(paste(done$notices, collapse = "\n"))
cat(jsonlite::toJSON(done$results, digits = NA))
