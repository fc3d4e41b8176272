d <- draw_pair()
rho <- polyserial(d$x, d$y)$rho
words <- c("never", "rarely", "often", "tr\u00e8s souvent")

test_that("an ordered factor keeps its order and labels, whichever levels are unused", {
  fit <- polyserial(d$x, factor(words[d$y], c("unused", words), ordered = TRUE))
  expect_identical(fit$rho, rho)
  expect_identical(fit$levels, words)
  expect_equal(polyserial(d$x, factor(words[d$y], rev(words), ordered = TRUE))$rho, -rho)
})

test_that("any numbers give the order of the levels", {
  for (y in list(d$y / 2, d$y - 10, d$y * 1e12, I(d$y), matrix(d$y), data.frame(d$y))) {
    expect_equal(polyserial(scale(d$x), y)$rho, rho)
  }
  expect_identical(polyserial(d$x, d$y / 2)$levels, c("0.5", "1", "1.5", "2"))
})

test_that("without an order, only two levels will do", {
  expect_refused(polyserial(d$x, factor(words[d$y])), "`y` has 4 levels and no order")
  expect_refused(polyserial(d$x, words[d$y]), "`y` has 4 levels and no order")
  answer <- ifelse(d$y > 2, "yes", "no")
  for (y in list(d$y > 2, answer, factor(answer))) {
    expect_identical(polyserial(d$x, y)$rho, polyserial(d$x, as.integer(d$y > 2))$rho)
  }
})

test_that("NA is missing, and the weights keep their rows", {
  complete <- polyserial(d$x[-(1:2)], d$y[-(1:2)])
  y <- replace(d$y, 2, NA)
  for (gappy in list(y, as.double(y), ordered(y), addNA(ordered(y)))) {
    fit <- polyserial(replace(d$x, 1, NA), gappy)
    expect_identical(c(fit$n, fit$n_dropped), c(298L, 2L))
    expect_equal(weights(fit), c(NA, NA, weights(complete)))
  }
})

test_that("a file from SPSS keeps its labels and its declared missing values", {
  skip_if_not_installed("haven")
  labels <- c(stats::setNames(0:3, words), refused = 9)
  file <- tempfile(fileext = ".sav")
  haven::write_sav(
    list2DF(list(
      x = haven::labelled_spss(replace(d$x, 1, -999), na_range = c(-1000, -900)),
      y = haven::labelled_spss(replace(d$y - 1, 2, 9), labels, na_values = 9)
    )),
    file
  )
  survey <- haven::read_sav(file, user_na = TRUE)
  fit <- polyserial(survey$x, survey$y)
  expect_identical(fit$levels, words)
  expect_equal(fit$rho, polyserial(d$x[-(1:2)], d$y[-(1:2)])$rho)
  expect_equal(polyserial_many(survey["x"], survey["y"])$rho, fit$rho)
  expect_equal(polyserial_boot(survey$x, survey$y, resamples = 500)$rho, fit$rho)
  expect_equal(as.matrix(mixed_cor(survey))["x", "y"], fit$rho, tolerance = 1e-6)
  expect_identical(mixed_cor(survey)$levels$y, words)
})

test_that("Stata's tagged values are missing, and a level without a label keeps its number", {
  skip_if_not_installed("haven")
  y <- haven::labelled(replace(d$y, 1, haven::tagged_na("a")), c(low = 1, high = 4, skipped = haven::tagged_na("a")))
  fit <- polyserial(d$x, y)
  expect_identical(fit$levels, c("low", "2", "3", "high"))
  expect_identical(fit$n_dropped, 1L)
})

test_that("levels that share a label keep their own intervals", {
  skip_if_not_installed("haven")
  y <- haven::labelled(d$y, c(low = 1, low = 2, low = 3, high = 4))
  expect_equal(unname(confint(polyserial(d$x, y))), unname(confint(polyserial(d$x, d$y))))
  table <- function(y) unname(summary(polyserial_boot(d$x, y, resamples = 500, seed = 1))$coefficients)
  expect_equal(table(y), table(d$y))
})

test_that("times are clusters however close they are, and NA never is one", {
  times <- as.POSIXct("2020-01-01", "UTC") + rep(1:30, 10) / 100
  expect_identical(polyserial(d$x, d$y, cluster = times)$n_clusters, 30L)
  expect_refused(polyserial(d$x, d$y, cluster = addNA(c(NA, rep(1:23, 13)))), "`cluster` is missing in row 1")
})
