items <- draw_table()
fit <- polychoric(items$q1, items$q2)

test_that("two columns, their table and their entry in a matrix agree", {
  counts <- table(x = items$q1, y = items$q2)
  expect_equal(fit$observed, unclass(counts))
  expect_equal(as.data.frame(polychoric(counts)), as.data.frame(fit))
  expect_equal(c(fit$rho, fit$se), unlist(mixed_cor(items)$pairs[1, c("rho", "se")], use.names = FALSE))
  expect_equal(polychoric(counts, c = Inf)$rho, polychoric(counts, estimator = "ml")$rho)
  expect_identical(polychoric(replace(items$q1, 1, NA), items$q2)$n_dropped, 1L)
})

test_that("a corner that the model rules out loses its weight", {
  counts <- table(items$q1, items$q2)
  counts["d", "a"] <- 60
  spoilt <- suppressWarnings(polychoric(counts))
  expect_lt(weights(spoilt)["d", "a"], 0.2)
  expect_gt(spoilt$rho, polychoric(counts, estimator = "ml")$rho + 0.2)
})

test_that("the methods agree with the fields", {
  expect_equal(c(vcov(fit)), fit$se^2)
  expect_equal(c(confint(fit)), fit$ci)
  expect_lt(diff(c(confint(fit, level = 0.5))), diff(fit$ci) / 2)
  expect_output(print(summary(fit)), "d < c < b < a.*y: b\\|a")
  expect_plots(fit)
  expect_output(print(summary(suppressWarnings(polychoric(items$q1, rep(1, 600))))), "no_variation")
})

test_that("bad input is an error that names the argument", {
  expect_refused(polychoric(cbind(1:3, 1:3)), "`x` must be a two-way table")
  expect_refused(polychoric(as.table(diag(2) / 2)), "`x` must hold whole counts")
  for (margin in 1:2) {
    expect_refused(polychoric(addmargins(table(items$q1, items$q2), margin)), "`x` ends in a row or column of sums")
  }
  expect_refused(polychoric(items$q1, items$q2[-1]), "^`y`")
  expect_refused(polychoric(items$score, items$q2), "'x'.*too many")
  expect_refused(polychoric(items$q1, items$q2, c = 1, estimator = "ml"), "^`c`")
})

test_that("a fit gives its residuals and the covariance of all its parameters", {
  expect_equal(residuals(fit), fit$observed / fit$expected - 1)
  expect_equal(sqrt(diag(fit$covariance)), summary(fit)$coefficients[, "se"])
})

test_that("an empty cell is corrected by default", {
  counts <- as.table(rbind(c(50, 30), c(0, 10)))
  expect_warning(polychoric(counts, correct = 0), "correct = 0.5")
  expect_warning(corrected <- polychoric(counts), "was given 0.5")
  expect_equal(corrected$rho, polychoric(as.table(rbind(c(99, 61), c(1, 19))))$rho)
})
