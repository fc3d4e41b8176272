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

test_that("text and unordered factors are put in order by their meaning, or as `levels` says", {
  scale <- c("never", "rarely", "sometimes", "always")
  for (y in list(scale[d$y], factor(scale[d$y]), I(scale[d$y]), as.character(d$y))) {
    expect_identical(polyserial(d$x, y)$rho, rho)
  }
  expect_equal(polyserial_many(d$x, list(scale[d$y], factor(scale[d$y])))$rho, c(rho, rho), tolerance = 1e-6)
  expect_identical(polychoric(scale[d$y], d$x > 0)$x_levels, scale)
  trees <- c("oak", "ash", "yew", "elm")
  expect_identical(polyserial(d$x, trees[d$y], levels = trees)$rho, rho)
  expect_identical(polyserial(d$x, trees[d$y], levels = list(y = factor(trees)))$rho, rho)
  answer <- ifelse(d$y > 2, "yes", "no")
  for (y in list(d$y > 2, answer, factor(answer))) {
    expect_identical(polyserial(d$x, y)$rho, polyserial(d$x, as.integer(d$y > 2))$rho)
  }
})

test_that("a declared order stands, with a warning where it contradicts a known scale", {
  scale <- c("never", "rarely", "sometimes", "always")
  fit <- suppressWarnings(polyserial(d$x, ordered(scale[d$y], scale[c(2, 1, 4, 3)])))
  expect_identical(fit$levels, scale[c(2, 1, 4, 3)])
  expect_true("order_against_meaning" %in% fit$warning_codes)
})

test_that("`na` and `merge_levels` reach every function and the methods of its result", {
  x <- replace(d$x, 1:3, 99)
  y <- replace(d$y, 4:9, 99)
  expected <- polyserial(d$x[-(1:9)], d$y[-(1:9)])
  for (na in list(99, "99", c(x = 99, y = 99), list(y = 99, 99))) {
    expect_equal(weights(polyserial(x, y, na = na)), c(rep(NA, 9), weights(expected)))
  }
  expect_identical(suppressWarnings(polyserial(x, y, na = list(y = 99), keep = list(x = 99)))$n_dropped, 6L)
  expect_equal(polyserial(replace(x, 1:3, "refused"), y, na = c("refused", 99))$rho, expected$rho)
  expect_plots(polyserial(replace(x, 1:3, "refused"), y, na = c("refused", 99)))
  expect_equal(polyserial_many(x, y, na = 99)$rho, expected$rho, tolerance = 1e-6)
  expect_equal(polyserial_boot(x, y, resamples = 500, na = 99)$rho, expected$rho)
  expect_identical(polychoric(y, rev(d$y), na = 99)$n_dropped, 6L)
  expect_equal(c(vcov(mixed_cor(list(x = x, y = y), na = 99))), expected$se^2, tolerance = 1e-4)
  expect_equal(polyserial(d$x, d$y, merge_levels = 3:4)$rho, polyserial(d$x, pmin(d$y, 3))$rho)
})

test_that("the advice for a code that looks missing can be pasted", {
  table <- data.frame(x = d$x, "my item" = replace(d$y, 1:12, 40), check.names = FALSE)
  said <- suppressWarnings(mixed_cor(table))$warnings
  advice <- regmatches(said, regexpr("na = (list|c)\\(.*\\)", said))[1]
  expect_identical(eval(str2lang(sprintf("mixed_cor(table, %s)", advice)))$levels[["my item"]], as.character(1:4))
})

test_that("text and names survive every encoding, in UTF-8 and in the C locale", {
  for (locale in c("C.UTF-8", "C")) {
    printed <- in_new_session(shell = paste0("export LC_ALL=", locale, ";"), {
      d <- draw_pair()
      utf8 <- vapply(list(c(71, 114, 246, 223, 101), c(110, 233), c(98, 232), c(228, 97), c(252, 98)), intToUtf8, "")
      marked <- function(text, mark) `Encoding<-`(text, mark)
      latin1 <- iconv(utf8, "UTF-8", "latin1")
      for (text in list(utf8, latin1, marked(utf8, "unknown"), marked(utf8, "bytes"))) {
        table <- stats::setNames(data.frame(text[-1][d$y], d$x), c(text[1], "x"))
        m <- mixed_cor(table, levels = stats::setNames(list(utf8[-1]), utf8[1]))
        fit <- polyserial(d$x, table[[1]], levels = text[-1])
        expected <- if (Encoding(text[1]) == "bytes") utf8 else text
        shown <- capture.output(summary(m), summary(fit), m)
        grDevices::pdf(NULL)
        suppressWarnings(plot(m))
        cat(
          identical(c(names(m$kinds)[1], m$levels[[1]]), expected), identical(fit$levels, expected[-1]),
          abs(m$correlation[expected[1], "x"] - polyserial(d$x, d$y)$rho) < 1e-6,
          any(grepl(paste("ordinal:", marked(utf8[1], "unknown")), shown, useBytes = TRUE, fixed = TRUE)), ""
        )
      }
      refused <- tryCatch(polyserial(d$x, marked(latin1, "unknown")[-1][d$y]), error = conditionMessage)
      cat(grepl("<e.>.*fileEncoding", refused), "\n")
    })
    expect_identical(trimws(printed), paste(rep("TRUE", 17), collapse = " "), label = locale)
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
  fit <- polyserial(d$x, d$y, cluster = addNA(c(NA, rep(1:23, 13))))
  expect_equal(c(fit$n, fit$n_clusters), c(299, 23))
})

test_that("bit64's integers are read without bit64", {
  # These are the bits of 2^60 + k, of small numbers and of NA.
  as_integer64 <- function(low, high) {
    structure(readBin(writeBin(as.integer(rbind(low, high)), raw()), "double", length(low)), class = "integer64")
  }
  set.seed(1)
  x <- rnorm(400)
  y <- findInterval(x + rnorm(400), c(-1, 0, 1))
  k <- sample(40, 400, TRUE)
  expect_equal(polyserial(x, y, cluster = as_integer64(k, 2^28))$se, polyserial(x, y, cluster = k)$se)
  expect_equal(coef(polyserial(x, as_integer64(c(0, y[-1]), c(NA, rep(0, 399))))), coef(polyserial(x[-1], y[-1])))
})

test_that("several group columns keep their labels and their missing codes", {
  set.seed(1)
  x <- rnorm(600)
  sex <- structure(rep(c(1, 2, 9), 200), labels = c(m = 1, f = 2, other = 9), na_values = 9, class = "haven_labelled")
  data <- list(x = x, y = findInterval(x + rnorm(600), c(-1, 0, 1)), sex = sex, wave = rep(1:2, each = 300))
  expect_warning(groups <- mixed_cor(data, by = c("sex", "wave")), "200 rows with no value")
  expect_equal(names(groups), c("m, 1", "m, 2", "f, 1", "f, 2"))
  for (by in list(data[3:4], unname(data[3:4]))) {
    expect_warning(given <- mixed_cor(data[1:2], by = by), "200 rows with no value")
    expect_identical(coef(given), coef(groups))
  }
})
