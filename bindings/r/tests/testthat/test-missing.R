skip_if_not_installed("lavaan")

# Those who are high at the second wave drop out. The mean slope is 0.5.
set.seed(1)
waves <- data.frame(t = rnorm(2000) + outer(rnorm(2000, 0.5, 0.4), 0:3) + 0.8 * matrix(rnorm(8000), 2000))
waves[runif(2000) < plogis(1.2 * (waves$t.2 - 1.5)), 3:4] <- NA
curve <- "i =~ 1*t.1 + 1*t.2 + 1*t.3 + 1*t.4; s =~ 0*t.1 + 1*t.2 + 2*t.3 + 3*t.4"
slope_of <- function(fit) c(lavaan::coef(fit)[["s~1"]], sqrt(lavaan::vcov(fit)["s~1", "s~1"]))

# Three tables that differ in a quarter of one item, as imputed ones would.
sets <- lapply(1:3, function(seed) transform(draw_table(), q2 = replace(q2, 1:150, draw_table(150, seed)$q2)))

test_that("a model is refused where dropout biases it, unless that is accepted", {
  m <- mixed_cor(waves)
  expect_refused(lavaan_fit(m, curve, "growth"), "lack 't.3' differ .* on 't.2'.*imputed.*missing = \"pairwise\"")
  expect_refused(model_statistics(m, c("t.3", "t.4")), "on 't.2'")
  accepted <- lavaan_fit(m, curve, "growth", missing = "pairwise")
  expect_lt(slope_of(accepted)[1], 0.4)
  expect_equal(slope_of(lavaan_fit(mixed_cor(waves, missing = "pairwise"), curve, "growth")), slope_of(accepted))
  expect_equal(model_statistics(m, missing = "pairwise")$n, 2000)
  expect_refused(mixed_cor(waves, missing = "ml"), "^`missing`")
})

test_that("bfi's own missing values refuse no model", {
  skip_if_not_installed("psych")
  m <- suppressWarnings(mixed_cor(psych::bfi, covariates = c("education", "age")))
  for (predictors in list(character(), "education")) {
    expect_gt(suppressWarnings(model_statistics(m, c("A4", "N1", "O3", "age"), predictors))$n, 2500)
  }
  expect_equal(model_statistics(m, names(psych::bfi)[1:25], character())$n, 2800)
})

test_that("imputed data sets give the slope and the error that full-information ML does", {
  skip_if_not_installed("mice")
  earlier <- 1 * lower.tri(diag(4))
  imputed <- mice::mice(waves, 20, "norm", predictorMatrix = earlier, maxit = 1, printFlag = FALSE, seed = 1)
  m <- expect_silent(mixed_cor(imputed))
  expect_output(print(m), "20 imputed data sets")
  ours <- slope_of(expect_silent(lavaan_fit(m, curve, "growth")))
  theirs <- slope_of(lavaan::growth(curve, waves, missing = "ml"))
  expect_within(ours, theirs, c(0.025, 0.25 * theirs[2]))

  long <- mice::complete(imputed, "long", include = TRUE)
  expect_warning(from_long <- suppressMessages(mixed_cor(long, imputation = ".imp")), class = "original_data_left_out")
  expect_equal(from_long$pairs, m$pairs)
})

test_that("a list of tables is pooled by Rubin's rules, with what is given for each row", {
  fit <- function(data) {
    mixed_cor(data, sampling_weights = rep(1:3, 200), cluster = rep(1:60, 10), by = rep(1:2, each = 300))[[1]]
  }
  pooled <- fit(sets)
  each <- lapply(sets, fit)
  estimates <- vapply(each, coef, coef(pooled))
  expect_equal(coef(pooled), rowMeans(estimates))
  expect_equal(vcov(pooled), Reduce(`+`, lapply(each, vcov)) / 3 + 4 / 3 * cov(t(estimates)))
  expect_identical(pooled[c("levels", "n")], each[[1]][c("levels", "n")])
  expect_equal(unname(confint(pooled)[, 1]), pooled$pairs$ci_lower)
  expect_equal(dim(lavaan_scores(lavaan_fit(mixed_cor(sets), "f =~ q1 + score + q3"))), c(1800, 1))
})

test_that("a value is no code for recurring in each imputed data set", {
  set.seed(1)
  one <- data.frame(age = c(99, round(rnorm(199, 45, 8))), income = c(80, rlnorm(199)), item = rep(1:4, 50))
  one$item[1:3] <- -9
  alone <- suppressWarnings(mixed_cor(one))
  pooled <- suppressWarnings(mixed_cor(rep(list(one), 20)))
  expect_equal(diag(pooled$counts), c(age = 200, income = 200, item = 197))
  expect_equal(coef(pooled), coef(alone))
  expect_identical(pooled$warning_codes, alone$warning_codes)
})

test_that("a long table of imputed data sets is not taken for one in silence", {
  long <- do.call(rbind, Map(cbind, .imp = 1:3, sets))
  expect_warning(mixed_cor(long), 'imputation = ".imp"', class = "possible_imputations")
  expect_silent(mixed_cor(long, by = ".imp"))
  expect_false("possible_imputations" %in% suppressWarnings(mixed_cor(long[1:600, ]))$warning_codes)
})

test_that("what cannot be pooled is refused", {
  expect_refused(mixed_cor(sets, screen = 0.001), "`screen` does not apply")
  expect_refused(mixed_cor(sets, resamples = 100), "`resamples` does not apply")
  expect_refused(mixed_cor(sets[1]), "at least two")
  expect_refused(mixed_cor(list(sets[[1]], sets[[2]][-1, ])), "same columns and rows")
  expect_refused(mixed_cor(list(sets[[1]], transform(sets[[2]], q1 = as.integer(q1)))), "'q1' has other levels")
  expect_refused(mixed_cor(sets[[1]], imputation = "q1"), "numbers the imputed data sets")
})

test_that("mice pools our fits with the degrees of freedom of their rows", {
  skip_if_not_installed("mice")
  pool <- function(fit, ...) mice::pool(lapply(sets, fit), ...)$pooled
  for (fit in list(mixed_cor, function(set) polyserial(set$score, set$q2), function(set) polychoric(set$q1, set$q2))) {
    expect_equal(pool(fit)$df, pool(fit, dfcom = 599)$df)
  }
  expect_equal(unique(pool(function(set) mixed_cor(set, cluster = rep(1:60, 10)))$dfcom), 59)
  expect_equal(pool(function(set) polychoric(set$q1, set$q2, cluster = rep(1:60, 10)))$dfcom, 59)
  expect_equal(pool(function(set) mixed_cor(set, by = rep(1:2, 300)))$m, rep(3, 20))
  expect_identical(generics::glance(mixed_cor(sets[[1]]))$c, "auto")
  expect_identical(generics::glance(mixed_cor(sets[[1]], c = 0.6))$c, 0.6)
})
