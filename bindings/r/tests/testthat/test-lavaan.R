skip_if_not_installed("lavaan")

# Two correlated factors, which a number, a dummy and the group all move.
draw_study <- function(n) {
  set.seed(1)
  study <- data.frame(x = rnorm(n), treated = rbinom(n, 1, 0.4), site = rep(c("south", "north"), n / 2))
  f <- 0.4 * study$x + 0.7 * study$treated + 0.3 * (study$site == "north") + rnorm(n)
  g <- 0.7 * f + 0.6 * rnorm(n)
  latent <- 0.8 * cbind(f, f, f, g, g, g, f, g) + 0.6 * matrix(rnorm(8 * n), n)
  study[paste0("q", 1:6)] <- apply(latent[, 1:6], 2, findInterval, c(-0.7, 0.3, 1.1)) + 1
  transform(study, score = 5 + latent[, 7], speed = latent[, 8] - 2)
}

# lavaan estimates the statistics' covariance in another way, and it takes many rows for the two to agree closely.
study <- draw_study(5000)
small <- draw_study(600)
questions <- paste0("q", 1:6)
numbers <- study[names(study) != "site"]
plain <- mixed_cor(numbers, "two-step", covariates = c("x", "treated"))
grouped <- mixed_cor(study, "two-step", covariates = c("x", "treated"), by = "site")
mixed <- "f =~ q3 + score + q1 + q2; g =~ speed + q5 + q4"

wlsmv <- function(model, fun = "sem", data = study, ...) {
  ordered <- intersect(questions, lavaan::lavNames(lavaan::lavParseModelString(model)))
  do.call(fun, list(model, data, ordered = ordered, ...), envir = asNamespace("lavaan"))
}
measure <- function(fit, name) as.vector(lavaan::fitMeasures(fit, name))
errors <- function(fit) sqrt(diag(lavaan::vcov(fit)))

# nolint start: object_usage_linter. It does not see what testthat and its helpers define.
expect_as_wlsmv <- function(ours, theirs, scores = TRUE) {
  expect_identical(names(lavaan::coef(ours)), names(lavaan::coef(theirs)))
  expect_within(lavaan::coef(ours), lavaan::coef(theirs), 0.005)
  expect_within(errors(ours), errors(theirs), 0.1 * errors(theirs))
  expect_within(measure(ours, "chisq.scaled"), measure(theirs, "chisq.scaled"), 0.1 * measure(theirs, "chisq.scaled"))
  # lavaan has no robust CFI where it conditions on predictors.
  cfi <- c(measure(ours, "cfi.robust"), measure(theirs, "cfi.robust"))
  expect_true(all(is.na(cfi)) || abs(diff(cfi)) < 0.005)
  expect_within(unlist(lavaan::lavInspect(ours, "sampstat")), unlist(lavaan::lavInspect(theirs, "sampstat")), 0.005)
  if (scores) {
    some <- study[1:100, ]
    expect_within(unlist(lavaan::lavPredict(ours, some)), unlist(lavaan::lavPredict(theirs, some)), 0.02)
  }
}
# nolint end

test_that("two-step gives lavaan's WLSMV for ordinal and mixed models", {
  one <- "f =~ q6 + q2 + q3 + q4 + q5 + q1"
  ours <- expect_silent(lavaan_fit(plain, one))
  theirs <- wlsmv(one)
  expect_as_wlsmv(ours, theirs)
  expect_lt(measure(ours, "cfi.robust"), 0.97)
  expect_within(lavaan::lavResiduals(ours)$cov, lavaan::lavResiduals(theirs)$cov, 0.005)
  expect_equal(lavaan::modindices(ours)$mi, lavaan::modindices(theirs)$mi, tolerance = 0.05)
  expect_as_wlsmv(lavaan_fit(plain, mixed), wlsmv(mixed))
})

test_that("groups are compared as lavaan compares them", {
  model <- "f =~ q1 + score + q2 + q3"
  equal <- c("loadings", "thresholds", "intercepts")
  free <- lavaan_fit(grouped, model, parameterization = "theta")
  tied <- lavaan::update(free, group.equal = equal)
  theirs <- list(
    wlsmv(model, group = "site", parameterization = "theta"),
    wlsmv(model, group = "site", parameterization = "theta", group.equal = equal)
  )
  expect_as_wlsmv(tied, theirs[[2]])
  expected <- lavaan::lavTestLRT(theirs[[1]], theirs[[2]])[2, "Chisq diff"]
  expect_within(lavaan::lavTestLRT(free, tied)[2, "Chisq diff"], expected, 0.1 * expected)
  turned <- lavaan_fit(grouped, model, parameterization = "theta", group.label = c("north", "south"))
  expect_equal(lavaan::lavInspect(turned, "th")$north, lavaan::lavInspect(free, "th")$north, tolerance = 1e-4)
  expect_equal(nrow(lavaan::lavPredict(lavaan_fit(grouped$north, "f =~ score + speed + x"))), 2500)
})

test_that("covariates are observed numbers, as in lavaan", {
  model <- "f =~ q1 + score + q2 + q3; f ~ treated + x"
  expect_as_wlsmv(lavaan_fit(plain, model, "sem"), wlsmv(model))
  expect_as_wlsmv(lavaan_fit(grouped, model, "sem"), wlsmv(model, group = "site"), scores = FALSE)

  effect <- function(fit) subset(lavaan::standardizedSolution(fit), op == "~" & rhs == "treated")$est.std
  expected <- effect(wlsmv(model))
  robust <- mixed_cor(numbers, covariates = "treated")
  expect_within(effect(lavaan_fit(robust, model, "sem")), expected, 0.02)
  expect_within(effect(lavaan_fit(plain, model, "sem", conditional.x = FALSE)), expected, 0.01)
  undeclared <- mixed_cor(numbers)
  expect_within(effect(expect_silent(lavaan_fit(undeclared, model, "sem"))), expected, 0.02)
  rated <- paste(model, "+ q4")
  expect_warning(both <- lavaan_fit(undeclared, rated, "sem"), "covariates = .q4", class = "ordinal_predictor")
  expect_setequal(lavaan::lavNames(both, "ov.x"), c("treated", "x"))

  continuous <- lavaan_fit(robust, "score + speed ~ treated + x", "sem")
  expected <- summary(lm(speed ~ treated + x, study))$coefficients["treated", 1:2]
  expect_within(lavaan::coef(continuous)[["speed~treated"]], expected[[1]], 0.05)
  expect_within(errors(continuous)[["speed~treated"]], expected[[2]], 0.2 * expected[[2]])
})

test_that("a covariate that the model does not condition on keeps a large effect", {
  set.seed(1)
  rare <- data.frame(dummy = rbinom(3000, 1, 0.1), x = rnorm(3000))
  rare$y <- 4 * rare$dummy + rare$x + rnorm(3000)
  m <- suppressWarnings(mixed_cor(rare, covariates = "dummy"))
  fit <- expect_silent(lavaan_fit(m, "y ~ dummy + x; dummy ~~ x", "sem"))
  expect_within(lavaan::coef(fit)[["y~dummy"]], 4, 0.15)
  undeclared <- suppressWarnings(mixed_cor(rare))
  expect_refused(lavaan_fit(undeclared, "y ~ dummy + x; dummy ~~ x", "sem"), "covariates = .dummy")
  expect_s4_class(lavaan_fit(undeclared, "x ~ dummy; dummy | t1", "sem"), "lavaan")
})

test_that("a matrix that is not positive definite is repaired within its errors, or else refused", {
  set.seed(6)
  latent <- 0.87 * rnorm(150) + 0.49 * matrix(rnorm(150 * 21), 150)
  m <- suppressWarnings(mixed_cor(apply(latent, 2, findInterval, qnorm(c(0.55, 0.82, 0.94)))))
  expect_lt(m$smallest_eigenvalue, 0)
  expect_warning(fit <- lavaan_fit(m, paste("f =~", paste(m$names, collapse = " + "))), class = "matrix_repaired")
  expect_within(lavaan::lavInspect(fit, "sampstat")$cov, as.matrix(m), m$se + diag(21))
  expect_gt(measure(fit, "cfi.robust"), 0.9)

  thirds <- replicate(3, rnorm(100))
  echo <- thirds + 0.3 * rnorm(300)
  none <- rep(NA, 100)
  apart <- cbind(
    a = c(thirds[, 1], none, echo[, 3]), b = c(echo[, 1], thirds[, 2], none), c = c(none, echo[, 2], -thirds[, 3])
  )
  expect_refused(lavaan_fit(suppressWarnings(mixed_cor(apart)), "a ~ b + c"), "not positive definite.*would move")
})

test_that("a column's name never becomes syntax", {
  items <- small[c(questions[1:5], "score")]
  expected <- lavaan_fit(mixed_cor(items), fun = "efa", nfactors = 1)
  names(items) <- c("my item", "Q1-2", "1st", "a+c", "f1", "gr\u00f6\u00dfe ~ x")
  fit <- lavaan_fit(mixed_cor(items), fun = "efa", nfactors = 1)
  loadings <- function(efa) lavaan::lavInspect(efa$nf1, "std")$lambda[, 1]
  expect_equal(unname(loadings(fit)), unname(loadings(expected)))
  expect_identical(names(loadings(fit)), replace(names(items), 5, "f1."))
  expect_equal(measure(fit$nf1, "cfi.robust"), measure(expected$nf1, "cfi.robust"))
  expect_output(print(summary(fit)), "my item")
  expect_equal(lavaan_scores(fit, items[1:2, ]), lavaan_scores(expected, small[1:2, ]))
})

test_that("a dummy that splits the rows exactly in half can be modelled beside continuous variables", {
  small$treated <- rep(0:1, 300)
  m <- mixed_cor(small[c("score", "treated")], "ml", covariates = "treated")
  fit <- expect_silent(lavaan_fit(m, "score ~ treated"))
  expect_within(lavaan::coef(fit)[["score~treated"]], coef(lm(score ~ treated, small))[["treated"]], 1e-4)
})

test_that("growth curves and exploratory factors are lavaan's too", {
  curve <- "i =~ 1*q1 + 1*q2 + 1*q3; i ~ 0*1; q1 + q2 + q3 | a*t1 + b*t2 + c*t3"
  expect_as_wlsmv(lavaan_fit(plain, curve, "growth"), wlsmv(curve, "growth"), scores = FALSE)
  ours <- lavaan_fit(plain, questions, "efa", nfactors = 1:2, rotation = "varimax")
  theirs <- lavaan::efa(study[questions], 2, ordered = TRUE, rotation = "varimax")
  expect_s3_class(ours, "efaList")
  expect_within(lavaan::coef(ours$nf2), lavaan::coef(theirs$nf2), 0.005)
})

test_that("only the model's variables count, and factor scores line up with the rows", {
  messy <- transform(small[c(questions, "score", "x")], same = 1)
  messy[301:600, questions] <- NA
  messy$score[7] <- 500
  messy$x[9] <- NA
  screened <- suppressWarnings(mixed_cor(messy[names(messy) != "same"], screen = 1e-4, covariates = "x"))
  gone <- c(screened$screened_rows, 9, 301:600)
  fit <- expect_silent(lavaan_fit(screened, "f =~ q1 + q2 + q3; f ~ x"))
  expect_true(7 %in% gone)
  scores <- lavaan::lavPredict(fit)
  expect_setequal(which(is.na(scores)), gone)
  expect_within(scores[-gone], lavaan::lavPredict(fit, messy[-gone, ]), 1e-4)
  expect_equal(lavaan::lavInspect(lavaan_fit(suppressWarnings(mixed_cor(messy)), "f =~ q1 + q2 + q3"), "nobs"), 300)
})

test_that("frequencies are repeated rows", {
  counts <- rep(1:3, 200)
  fit <- function(...) lavaan_fit(mixed_cor(..., by = "site"), "f =~ q1 + q2 + score + q4", group.equal = "loadings")
  counted <- fit(small, freq = counts)
  repeated <- fit(small[rep(1:600, counts), ])
  expect_equal(lavaan::fitMeasures(counted), lavaan::fitMeasures(repeated), tolerance = 1e-4)
  expect_equal(lavaan::lavResiduals(counted), lavaan::lavResiduals(repeated), tolerance = 1e-3)
  expect_equal(lavaan::lavInspect(counted, "nobs"), c(600, 600))
})

test_that("a statistic that lavaan misread stops the fit", {
  fit <- lavaan_fit(plain, mixed)
  groups <- polyserial:::statistics_of(plain, lavaan::lavNames(fit), character(), NULL, NULL)
  given <- polyserial:::as_lavaan_orders(groups[[1]], TRUE)
  given$weights <- diag(1 / diag(given$gamma))
  check <- function(...) polyserial:::check_understood(fit, groups, list(modifyList(given, list(...))), NULL)
  expect_null(check())
  expect_refused(check(values = replace(given$values, "score~1", -given$values[["score~1"]])), "statistic score~1")
  expect_refused(check(values = setNames(given$values, rev(names(given$values)))), "the statistic q5~~q4")
  expect_refused(check(gamma = 2 * given$gamma), "their covariance")
  expect_refused(check(weights = 2 * given$weights), "their weights")
})

test_that("what cannot be right through this route is refused", {
  refused <- list(
    estimator = "MLR", se = "bootstrap", test = "standard", missing = "ml", data = study, group = "site",
    cluster = "site", sampling_weights = "x", ordered = "score", std.ov = TRUE, NACOV = diag(2), fun = "lavCor"
  )
  for (name in names(refused)) {
    expect_refused(do.call(lavaan_fit, c(list(plain, mixed), refused[name])), paste0("^`", chartr("_", ".", name), "`"))
  }
  expect_refused(lavaan_fit(study, mixed), "^`m`")
  expect_refused(lavaan_fit(plain, "f =~ q1 + q2 + q9"), "lacks: q9")
  expect_refused(lavaan_fit(plain, "q1 ~ x + x:treated"), "column of its own")
  expect_refused(lavaan_fit(plain, "level: 1\n f =~ q1 + q2 + q3\n level: 2\n f =~ q1 + q2 + q3"), "two levels")
  expect_refused(lavaan_fit(plain, "q1 + q2 ~ x", conditional.x = FALSE, fixed.x = TRUE), "fixed only")
  expect_refused(lavaan_fit(grouped, mixed, group.label = "east"), "^`group.label`")
  expect_refused(lavaan_fit(grouped, "group: 1\n f =~ q1 + q2 + q3\n group: 2\n f =~ q1 + q2 + q4"), "same observed")
})

test_that("a level that a group lacks is named, with a remedy that works", {
  small$q2[small$site == "north" & small$q2 == 4] <- 3
  fit <- function(model, ...) lavaan_fit(suppressWarnings(mixed_cor(small, by = "site", ...)), model)
  expect_refused(fit(mixed), "group 'north' has no '4' on 'q2'.*merge_levels")
  expect_s4_class(fit(mixed, merge_levels = list(q2 = 3:4)), "lavaan")
  expect_s4_class(fit("f =~ q1 + q3 + q4"), "lavaan")
})

test_that("clusters that span groups are warned of", {
  answers <- small[c("site", questions)]
  fit <- function(cluster) lavaan_fit(mixed_cor(answers, by = "site", cluster = cluster), "f =~ q1 + q2 + q3")
  expect_warning(fit(rep(1:60, each = 10)), class = "clusters_span_groups")
  expect_silent(fit(rep(1:60, 10)))
})

test_that("model_statistics gives the margins beside the entries", {
  found <- model_statistics(plain, c("q1", "score"), character())
  expect_identical(found$statistics$name, c("q1|t1", "q1|t2", "q1|t3", "score~1", "score~~score", "q1~~score"))
  expect_within(found$statistics$estimate[c(1, 4)], c(qnorm(mean(study$q1 == 1)), mean(study$score)), 1e-9)
  expect_within(sqrt(found$covariance["score~1", "score~1"]), sd(study$score) / sqrt(5000), 1e-4)
  expect_within(model_statistics(grouped)$north$predictor_means, colMeans(study[study$site == "north", 1:2]), 1e-9)
  expect_refused(model_statistics(plain, predictors = "q1"), "covariates")
  expect_refused(model_statistics(plain, c("q1", "nope")), "^`variables`")
})

test_that("a matrix that version 0.2.0 saved goes to lavaan", {
  saved <- readRDS(fixture("SavedResults", "results.rds"))$results
  saved <- Filter(function(result) inherits(result, "mixed_cor"), saved)
  expect_gt(length(saved), 0)
  for (old in saved) {
    fit <- lavaan_fit(old, paste("f =~", paste(rev(old$names), collapse = " + ")))
    expect_within(cov2cor(lavaan::lavInspect(fit, "sampstat")$cov)[old$names, old$names], as.matrix(old), 1e-6)
  }
})
