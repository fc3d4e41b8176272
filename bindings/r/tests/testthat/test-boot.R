d <- draw_pair()
boot <- polyserial_boot(d$x, d$y, resamples = 999, seed = 7, minus_ml = TRUE)

test_that("the figures are those of the draws", {
  expect_identical(dim(boot$draws), c(999L, 8L))
  expect_equal(boot$se, sd(boot$draws[, "rho"]))
  expect_equal(boot$se, boot$fit$se, tolerance = 0.15)
  expect_equal(boot$intervals$percentile, sort(boot$draws[, "rho"])[c(25, 975)])
  expect_equal(c(confint(boot, "mu", 0.9, "percentile")), sort(boot$draws[, "mu"])[c(50, 950)])
  expect_equal(c(confint(boot, "rho")), boot$intervals$bca)
  expect_equal(unname(sqrt(diag(vcov(boot)))), as.data.frame(boot)$se)
  expect_equal(coef(boot)[1:6], coef(boot$fit))
  expect_equal(coef(boot)[["minus_ml"]], summary(boot$fit)$minus_ml$estimate, tolerance = 1e-5)
  expect_equal(weights(boot), weights(polyserial(d$x, d$y)))
  expect_output(print(summary(boot)), "999 resamples.*studentized.*point_polyserial")
  expect_plots(boot)
})

test_that("a seed, or set.seed(), repeats the draws on any number of threads", {
  draws <- function(...) polyserial_boot(d$x, d$y, resamples = 999, ...)$draws[, "rho"]
  expect_identical(draws(seed = 7, threads = 1), boot$draws[, "rho"])
  set.seed(2)
  first <- draws()
  expect_false(identical(draws(), first))
  set.seed(2)
  expect_identical(draws(), first)
})

test_that("clusters are resampled whole", {
  twice <- polyserial_boot(rep(d$x, 2), rep(d$y, 2), resamples = 999, seed = 1, cluster = factor(rep(1:300, 2)))
  expect_identical(twice$method, "cluster")
  expect_equal(twice$se, boot$se, tolerance = 0.15)
})

test_that("a fit without an estimate has a bootstrap without figures", {
  failed <- suppressWarnings(polyserial_boot(rep(1, 300), d$y))
  expect_true("nothing_resampled" %in% failed$warning_codes)
  expect_true(all(is.na(vcov(failed))))
  expect_output(print(summary(failed)), "no_variation")
  expect_refused(plot(failed), "No resample")
})

test_that("bad options are errors that name them", {
  options <- list(resamples = 1, seed = 0.5, method = "cluster", minus_ml = "yes", precision = "half")
  for (name in names(options)) {
    expect_refused(do.call(polyserial_boot, c(d, options[name])), paste0("^`", name, "`"))
  }
  expect_refused(confint(boot, type = "normal"), "`type`")
})
