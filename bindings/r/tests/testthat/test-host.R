test_that("forked workers compute what the parent does, on one thread unless they are told otherwise", {
  printed <- in_new_session({
    d <- draw_pair()
    work <- function(threads) polyserial_boot(d$x, d$y, resamples = 3000, seed = 1, threads = threads)$se
    parent <- work(2)
    children <- parallel::mclapply(list(NULL, 2), mc.cores = 2, function(threads) {
      grandchild <- parallel::mccollect(parallel::mcparallel(work(threads)))[[1]]
      c(work(threads) == parent, grandchild == parent, polyserial_about()$threads == 1)
    })
    cat(unlist(children), "\n")
  })
  expect_identical(trimws(printed), paste(rep("TRUE", 6), collapse = " "))
})

test_that("the package can be unloaded and loaded again, also in a fork", {
  printed <- in_new_session({
    d <- draw_pair()
    work <- function(...) polyserial::polyserial_boot(d$x, d$y, resamples = 3000, seed = 1, threads = 2)$se
    before <- work()
    unloadNamespace("polyserial")
    invisible(gc())
    cat("polyserial" %in% names(getLoadedDLLs()), parallel::mclapply(1:2, work)[[1]] == before, work() == before, "\n")
  })
  expect_identical(trimws(printed), "FALSE TRUE TRUE")
})

test_that("Ctrl-C stops a long call within a second, and the session goes on", {
  printed <- in_new_session({
    d <- draw_pair(5000)
    before <- polyserial(d$x, d$y)$rho
    long_calls <- expression(
      polyserial_boot(d$x, d$y, resamples = 1e6),
      polyserial_many(rep(list(d$x), 5000), d$y, seq(0, 1, 0.01)),
      mixed_cor(data.frame(d, z = rev(d$x)), resamples = 1e5)
    )
    for (long_call in long_calls) {
      system(sprintf("(sleep 0.3; kill -INT %d)", Sys.getpid()), wait = FALSE)
      seconds <- system.time(stopped <- tryCatch(eval(long_call), interrupt = function(e) "stopped"), FALSE)[[3]]
      cat(identical(stopped, "stopped") && seconds < 1.3, "")
    }
    cat(polyserial(d$x, d$y)$rho == before, "\n")
  })
  expect_identical(trimws(printed), "TRUE TRUE TRUE TRUE")
})

test_that("R still catches its own stack overflow", {
  printed <- in_new_session({
    d <- draw_pair()
    fit <- polyserial(d$x, d$y)
    options(expressions = 5e5)
    forever <- function() forever()
    cat(tryCatch(forever(), error = function(e) "caught"), "\n")
  })
  expect_identical(trimws(printed), "caught")
})

test_that("a call that does not fit in memory is an error that names its size, and the next call works", {
  for (limit in c("ulimit -v 2000000", "ulimit -d 600000")) {
    printed <- in_new_session(shell = paste(limit, "; export OPENBLAS_NUM_THREADS=1;"), {
      d <- draw_pair()
      before <- mixed_cor(d)$correlation
      too_large <- expression(
        "10,000,000 resamples" = polyserial_boot(d$x, d$y, resamples = 1e7),
        "10,000,000 resamples" = mixed_cor(matrix(d$y, 300, 12), resamples = 1e7),
        "100,000 data sets" = polyserial_many(rep(list(d$x), 1e5), d$y, seq(0, 1, 0.01))
      )
      for (i in seq_along(too_large)) {
        said <- tryCatch(eval(too_large[[i]]), polyserial_memory_error = conditionMessage)
        cat(grepl(names(too_large)[i], said) && identical(mixed_cor(d)$correlation, before), "")
      }
      cat("\n")
    })
    expect_identical(trimws(printed), "TRUE TRUE TRUE")
  }
})
