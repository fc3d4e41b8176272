skip_if_not_installed("lavaan")

items <- draw_table()
m <- mixed_cor(items)
arguments_of <- function(...) suppressWarnings(lavaan_args(...))

# lavaan 0.6-22 warns that it takes the items for continuous, as lavaan_args does.
fit_with <- function(fitter, model, arguments) {
  suppressWarnings(do.call(fitter, c(list(model), arguments), envir = asNamespace("lavaan")))
}
solution <- function(...) lavaan::standardizedSolution(fit_with(...))

test_that("it says which figures are wrong, and what an ordinal predictor stands for", {
  expect_warning(lavaan_args(m), "robust CFI.*lavaan_fit", class = "correlations_only")
  expect_warning(
    expect_warning(lavaan_args(m, "f =~ q2 + q3 + q4; f ~ q1"), "covariates = .q1", class = "ordinal_predictor"),
    class = "correlations_only"
  )
})

test_that("lavaan gets WLSMV's loadings and standard errors", {
  large <- draw_table(5000)
  model <- "f =~ score + q3 + q1 + q4 + q2"
  ours <- solution("cfa", model, arguments_of(mixed_cor(large, "two-step")))[1:5, ]
  theirs <- lavaan::standardizedSolution(lavaan::cfa(model, large, estimator = "WLSMV"))[1:5, ]
  expect_within(ours$est.std, theirs$est.std, 0.003)
  expect_within(ours$se, theirs$se, 0.04 * theirs$se)
})

test_that("lavaan's results do not depend on the order of the columns, or on those that the model leaves out", {
  models <- list(
    "f =~ score + q3 + q1 + q4 + q2" = c("score", "q3", "q1", "q4", "q2"),
    "f =~ q4 + q1 + score" = c("q4", "q1", "score"),
    "f ~ q1; f =~ q4 + q2 + q3" = c("q4", "q2", "q3", "q1")
  )
  for (model in names(models)) {
    in_order <- arguments_of(mixed_cor(items[models[[model]]]))
    expected <- solution("sem", model, in_order[names(in_order) != "data"])
    expect_equal(solution("sem", model, arguments_of(m)), expected, tolerance = 1e-4)
    expect_equal(solution("sem", model, arguments_of(m, model)), expected, tolerance = 1e-4)
  }
  expect_refused(lavaan_args(m, "f =~ q1 + q9"), "`model`.*q9")
  expect_refused(lavaan_args(m, q1 ~ q2), "`model` must be")
  expect_refused(do.call(list, arguments_of(m)), "order of its model")
})

test_that("a matrix that lavaan cannot take is never repaired in silence", {
  set.seed(1)
  thirds <- replicate(3, rnorm(100))
  echo <- thirds + 0.3 * rnorm(300)
  none <- rep(NA, 100)
  apart <- cbind(
    a = c(thirds[, 1], none, echo[, 3]), b = c(echo[, 1], thirds[, 2], none), c = c(none, echo[, 2], -thirds[, 3])
  )
  expect_warning(broken <- mixed_cor(apart, "ml"), class = "not_positive_definite")
  expect_refused(lavaan_args(broken), "repaired = TRUE")
  expect_identical(arguments_of(broken, repaired = TRUE)$sample.cov, broken$repaired)

  gappy <- suppressWarnings(mixed_cor(cbind(items, same = 1)))
  expect_identical(as.matrix(gappy)[1:5, 1:5], as.matrix(m))
  expect_refused(lavaan_args(gappy), "'same' has no standard error")
})

test_that("only the rows that have the model's variables count", {
  items[201:600, 1:3] <- NA
  fit <- fit_with("cfa", "f =~ q1 + q2 + q3", arguments_of(mixed_cor(items, "ml")))
  expect_equal(lavaan::lavInspect(fit, "nobs"), 200)
})

test_that("a matrix that version 0.2.0 saved goes to lavaan by both routes", {
  saved <- readRDS(fixture("SavedResults", "results.rds"))$results
  saved <- Filter(function(result) inherits(result, "mixed_cor"), saved)
  expect_gt(length(saved), 0)
  for (old in saved) {
    model <- paste("f =~", paste(rev(old$names), collapse = " + "))
    arguments <- arguments_of(old)
    expect_within(sqrt(Filter(identity, diag(arguments$NACOV)) / old$n), old$pairs$se, 1e-6)
    for (fit in list(fit_with("cfa", model, arguments), lavaan_fit(old, model))) {
      expect_within(cov2cor(lavaan::lavInspect(fit, "sampstat")$cov)[old$names, old$names], as.matrix(old), 1e-6)
    }
  }
})
