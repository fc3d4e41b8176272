d <- draw_pair()
fit <- polyserial(d$x, d$y)

test_that("the methods agree with the fields", {
  expect_identical(fit$status, "converged")
  expect_named(coef(fit), c("rho", "mu", "sigma2", "1|2", "2|3", "3|4"))
  expect_equal(sqrt(vcov(fit)["rho", "rho"]), fit$se)
  expect_equal(unname(confint(fit)["rho", ]), fit$ci)
  expect_equal(c(confint(fit, "rho", 0.8)), tanh(atanh(fit$rho) + qnorm(c(0.1, 0.9)) * fit$se / (1 - fit$rho^2)))
  expect_equal(c(confint(fit, 2)), fit$mu + qnorm(c(0.025, 0.975)) * sqrt(vcov(fit)[2, 2]))
  expect_equal(as.data.frame(fit), polyserial_many(d$x, d$y)[-1])
  expect_equal(summary(fit)$minus_ml$estimate, fit$rho - polyserial(d$x, d$y, 0)$rho, tolerance = 1e-5)
  expect_output(print(fit), sprintf("rho = %.4f \\(se %.4f\\)", fit$rho, fit$se))
  expect_output(print(summary(fit)), "agree.*Efficiency.*normality")
  expect_plots(fit)
  expect_refused(confint(fit, level = 95), "`level`")
  expect_refused(confint(fit, "tau"), "`parm`")
  expect_refused(confint(fit, conf = 0.9), "`conf`")
})

test_that("a fit survives saving", {
  expect_identical(weights(unserialize(serialize(fit, NULL))), weights(fit))
})

test_that("each option reaches the engine", {
  rho <- function(...) polyserial(...)$rho
  counts <- rep(1:3, 100)
  expect_equal(rho(d$x, d$y, freq = counts), rho(rep(d$x, counts), rep(d$y, counts)), tolerance = 1e-7)
  expect_equal(rho(d$x, d$y, sampling_weights = counts / 7), rho(d$x, d$y, freq = counts), tolerance = 1e-7)
  expect_equal(rho(exp(d$x), d$y, transform = "log"), fit$rho)
  expect_equal(rho(exp(d$x), d$y, transform = "normal-scores"), rho(qnorm(rank(d$x) / 301), d$y))
  expect_equal(rho(d$x, d$y, estimator = "ml"), rho(d$x, d$y, alpha = 0))
  expect_identical(rho(d$x, d$y, estimator = "ML"), rho(d$x, d$y, estimator = "ml"))
  expect_identical(polyserial(d$x, d$y, estimator = "dpd")[c("estimator", "rho")], fit[c("estimator", "rho")])
  expect_equal(polyserial(d$x, d$y, estimator = "two-step")$sigma2, var(d$x))
  expect_equal(rho(d$x, d$y, start = coef(fit), optimizer = "nelder-mead"), fit$rho, tolerance = 1e-7)
  expect_equal(polyserial(d$x, d$y, interval = "wald")$ci, fit$rho + qnorm(c(0.025, 0.975)) * fit$se)
  expect_equal(polyserial(d$x, d$y, scores = 4:1)$point_polyserial, -fit$point_polyserial)
  expect_gt(abs(polyserial(d$x, d$y, 0, se = "opg")$se - polyserial(d$x, d$y, 0)$se), 1e-4)
  expect_silent(polyserial(exp(d$x), d$y, diagnose = FALSE))

  twice <- polyserial(rep(d$x, 2), rep(d$y, 2), cluster = paste("person", rep(1:300, 2)))
  expect_identical(twice$n_clusters, 300L)
  expect_equal(twice$se, fit$se, tolerance = 0.01)
})

test_that("a warning is a condition of its code's class, and names the argument that helps", {
  signalled <- tryCatch(polyserial(exp(d$x), d$y), skewed_x = identity)
  expect_s3_class(signalled, c("skewed_x", "polyserial_warning", "warning", "condition"), exact = TRUE)
  expect_match(conditionMessage(signalled), "transform = \"normal-scores\"", fixed = TRUE)
})

test_that("data without an estimate give a status, and the methods still work", {
  expect_warning(failed <- polyserial(d$x, rep(1, 300)), class = "no_variation")
  expect_identical(failed$status, "no_variation")
  expect_identical(unname(coef(failed)), rep(NA_real_, 3))
  expect_true(all(is.na(confint(failed))))
  expect_identical(weights(failed), rep(NA_real_, 300))
  expect_identical(nrow(as.data.frame(failed)), 1L)
  expect_output(print(summary(failed)), "no_variation")
  expect_refused(plot(failed), "no weights")
  expect_output(print(summary(suppressWarnings(polyserial(c(NA, NA), c(NA, NA))))), "too_little_data")
})

test_that("bad input is an error that names the argument", {
  for (bad in list(NULL, numeric(), letters[d$y], mean, list(1), 1i, cbind(d$x, d$x), Sys.Date() + d$y)) {
    expect_refused(polyserial(bad, d$y), "^(`x`|Column 'x')")
  }
  for (bad in list(NULL, integer(), d$y[-1], mean, as.list(d$y), data.frame(d), replace(d$y, 1, Inf))) {
    expect_refused(polyserial(d$x, bad), "^(`y`|Column 'y')")
  }
  expect_refused(polyserial(replace(d$x, 1, Inf), d$y), "'x'.*infinite value in row 1\\.")
  expect_refused(polyserial(d$y, d$x), "'y'.*swapped")
  expect_refused(polyserial(d$x, d$y, transform = "log"), "logarithm.*`transform`")
  options <- list(
    alpha = 3, alpha = NA, alpha = "a", alpha = c(0, 1), estimator = "x", estimator = NA_character_, transform = 1,
    freq = 1, freq = d$x, freq = rep(0.5, 300), sampling_weights = c(-0.5, d$y[-1]), cluster = 1:2,
    scores = 1:3, start = "x", start = c(2, 0, 1, 0), optimizer = "x", se = "opg", interval = character(),
    scores = rep(1, 4), start = c(0, 0, 1, 0), confidence = 95, diagnose = NA, threads = 0
  )
  for (i in seq_along(options)) {
    expect_refused(do.call(polyserial, c(d, options[i])), paste0("^`", names(options)[i], "`"))
  }
  expect_refused(polyserial(d$x, d$y, 0.5, "two-step"), "^`alpha`")
  expect_refused(polyserial(d$x, d$y, freq = d$y, sampling_weights = d$y), "`freq` and `sampling_weights`")
})
