test_that("fits match the synthetic reference values", {
  cases <- jsonlite::fromJSON(fixture("Synthetic", "expected.json"), simplifyDataFrame = FALSE)
  expect_gt(length(cases), 10)
  for (case in cases) {
    data <- read.csv(fixture("Synthetic", case$file))
    for (want in case$fits) {
      fit <- suppressWarnings(polyserial(data[[case$x]], data[[case$y]], want$alpha))
      units <- c(1, sqrt(want$theta[3]), want$theta[3], rep(1, length(want$theta) - 3))
      expect_identical(fit$n, case$n)
      expect_within(coef(fit), want$theta, 1e-6 * units)
      expect_within(fit$point_polyserial, want$point_polyserial, 1e-6)
      expect_within(fit$objective, want$objective, 1e-8 * max(1, abs(want$objective)))
      expect_within(na.omit(weights(fit))[1:8], want$first_weights, 1e-5)
      if (want$se[1] < 10) {
        expect_within(sqrt(diag(vcov(fit))), want$se_sandwich, 1e-4 * want$se_sandwich)
      }
    }
  }
})

test_that("matrices match the reference values", {
  cases <- jsonlite::fromJSON(fixture("Matrix", "expected.json"), simplifyDataFrame = FALSE)
  expect_gt(length(cases), 5)
  for (case in cases) {
    data <- read.csv(fixture("Matrix", case$file))
    limit <- if (length(case$options) > 0) as.numeric(case$options[[2]])
    result <- suppressWarnings(mixed_cor(data, estimator = case$estimator, c = limit))
    se <- sqrt(diag(case$covariance))
    expect_within(as.matrix(result)[lower.tri(result$se)], case$entries, 1e-6)
    expect_within(result$se[lower.tri(result$se)], se, 1e-3 * se)
    expect_within(vcov(result), case$covariance, 1e-3 * outer(se, se))
  }
})

test_that("efficiencies are the paper's", {
  expect_within(polyserial_efficiency(alpha = c(0, 0.5))$efficiency, c(1, 0.762), 1e-3)
  expect_within(polyserial_efficiency(target = 0.762)$alpha, 0.5, 2e-3)
})
