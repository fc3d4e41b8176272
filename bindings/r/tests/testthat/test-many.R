sets <- lapply(1:5, function(seed) draw_pair(seed = seed))
xs <- lapply(sets, `[[`, "x")
ys <- lapply(sets, `[[`, "y")

test_that("a batch gives each single fit, by data set and then by alpha", {
  batch <- polyserial_many(xs, ys, c(0, 0.5))
  expect_identical(batch$set, rep(1:5, each = 2))
  expect_equal(batch$rho, mapply(function(i, a) polyserial(xs[[i]], ys[[i]], a)$rho, batch$set, batch$alpha))
  expect_identical(polyserial_many(xs, ys, c(0, 0.5), threads = 1), batch)
  single <- polyserial_many(xs, ys, c(0, 0.5), precision = "single")$rho
  expect_within(single, batch$rho, 1e-5)
  expect_false(identical(single, batch$rho))
  expect_identical(polyserial_many(do.call(cbind, xs), do.call(cbind, ys), c(0, 0.5)), batch)
  expect_identical(polyserial_many(xs, lapply(ys, ordered), c(0, 0.5)), batch)
})

test_that("a batch reads missing values and unusual codes as a single fit does", {
  gappy <- replace(ys[[1]], 1, NA)
  odd <- list(gappy, gappy / 2, as.double(gappy), addNA(ordered(gappy)))
  expect_equal(polyserial_many(xs[[1]], odd)$rho, rep(polyserial(xs[[1]], gappy)$rho, 4))
  expect_refused(polyserial_many(xs, replace(ys, 5, list(gappy * Inf))), "Data set 5 of `ys` has an infinite")
})

test_that("one column serves every data set, and names are kept", {
  batch <- polyserial_many(xs[[1]], data.frame(a = ys[[1]], b = 5 - ys[[1]]))
  expect_identical(batch$name, c("a", "b"))
  expect_equal(batch$rho[2], -batch$rho[1])
  expect_identical(polyserial_many(xs, ys, freq = rep(2, 300))$n, rep(600L, 5))
  expect_identical(polyserial_many(xs, ys, freq = lapply(1:5, rep, 300))$n, 300L * 1:5)
})

test_that("estimators can be mixed, and diagnosed on request", {
  batch <- polyserial_many(xs[1], ys[1], estimator = c("two-step", "ml", "robust"), diagnose = TRUE)
  expect_identical(batch$estimator, c("two-step", "ml", "robust"))
  expect_identical(is.na(batch$minus_ml_p_value), c(TRUE, TRUE, FALSE))
  # A summary starts from its fit's own estimate.
  fit <- polyserial(xs[[1]], ys[[1]])
  again <- polyserial_many(xs[1], ys[1], alpha = c(0, 0.5), diagnose = TRUE, start = coef(fit))
  expect_equal(again$minus_ml_p_value[2], summary(fit)$minus_ml$p_value)
})

test_that("a failed fit stops no other, and each code warns once", {
  expect_warning(
    batch <- polyserial_many(c(xs[1], list(numeric(), 1:2)), c(ys[1], list(integer(), 1:2))), "2 fits",
    class = "too_little_data"
  )
  expect_identical(batch$status, c("converged", "too_little_data", "too_little_data"))
  expect_identical(is.na(batch$rho), c(FALSE, TRUE, TRUE))
})

test_that("a bad batch is an error that names the data set", {
  expect_refused(polyserial_many(list(), list()), "`xs` is empty")
  expect_refused(polyserial_many(xs, ys[1]), "`ys` has 1 data set")
  expect_refused(polyserial_many(xs, replace(ys, 4, list(1:3))), "Data set 4 of `ys` has 3 values")
  expect_refused(polyserial_many(replace(xs, 2, list(NULL)), ys), "Data set 2 of `xs`")
  expect_refused(polyserial_many(xs, replace(ys, 3, list(Sys.Date() + ys[[3]]))), "Data set 3 of `ys`.*dates")
  expect_refused(polyserial_many(setNames(xs, 1:5), setNames(ys, 5:1)), "`ys` has the names of `xs` in another order")
  expect_refused(polyserial_many(xs, ys, strat = "median"), "`strat` is not an argument")
  expect_refused(polyserial_many(xs, ys, 0.5, "ml"), "no name")
})
