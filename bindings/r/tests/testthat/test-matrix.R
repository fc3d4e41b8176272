items <- draw_table()
m <- mixed_cor(items)

test_that("columns have their kinds, which can be overridden", {
  expect_identical(unname(m$kinds), c(rep("ordinal", 4), "continuous"))
  expect_identical(m$levels$q1, c("d", "c", "b", "a"))
  expect_equal(as.matrix(m)["score", "q2"], polyserial(items$score, items$q2)$rho, tolerance = 1e-6)
  numbers <- data.matrix(items)
  expect_equal(as.matrix(mixed_cor(numbers)), as.matrix(m))
  pearson <- suppressWarnings(mixed_cor(numbers, "ml", continuous = colnames(numbers)))
  expect_equal(as.matrix(pearson), cor(numbers))
  rounded <- transform(items, score = round(score / 3))
  expect_identical(suppressWarnings(mixed_cor(rounded, ordinal = "score"))$kinds[["score"]], "ordinal")
})

test_that("the methods agree with the fields", {
  expect_equal(unname(coef(m)), as.matrix(m)[lower.tri(m$se)])
  expect_equal(sqrt(vcov(m)["q1~~score", "q1~~score"]), m$se["q1", "score"])
  expect_equal(unname(confint(m)[, 2]), as.data.frame(m)$ci_upper)
  expect_true(all(confint(m, level = 0.5)[, 2] < confint(m)[, 2]))
  expect_output(print(m), "4 ordinal: q1, q2, q3, q4")
  expect_output(print(summary(m)), "smallest eigenvalue.*polychoric +6")
  expect_plots(m)
})

test_that("screening, weights, clusters and resamples reach the engine", {
  spoilt <- items
  spoilt[7, ] <- list("a", "d", "a", "d", 120)
  screened <- mixed_cor(spoilt, screen = 0.001)
  expect_true(7 %in% screened$screened_rows)
  expect_identical(which(screened$rows$p_value < 0.001), screened$screened_rows)
  expect_equal(unname(sqrt(diag(vcov(screened)))), screened$pairs$se)
  expect_equal(mixed_cor(items, c = 0.6, freq = rep(4, 600))$se, mixed_cor(items, c = 0.6)$se / 2, tolerance = 1e-4)
  expect_equal(mixed_cor(rbind(items, items), cluster = rep(1:600, 2))$se, m$se, tolerance = 0.01)
  boot <- mixed_cor(items, resamples = 199, seed = 1)
  expect_equal(boot$pairs$bootstrap_se, unname(apply(boot$draws, 2, sd)))
  expect_equal(c(confint(boot, 2, 0.9, "percentile")), sort(boot$draws[, 2])[c(10, 190)])
  expect_output(print(summary(boot)), "199 resamples, seed 1.*bootstrap_se")
  expect_equal(c(confint(boot, type = "bca")), c(boot$pairs$bca_lower, boot$pairs$bca_upper))
  expect_refused(confint(m, type = "percentile"), "`type`.*`resamples`")
})

test_that("the order of levels that came from text is printed", {
  paid <- suppressWarnings(mixed_cor(cbind(items, pay = c("low", "high"), tree = c("oak", "oak", "elm", "elm"))))
  expect_output(print(paid), "d < c < b < a in q1, q2, q3, q4\nlow < high in pay")
  expect_output(print(paid), "elm < oak (by the alphabet) in tree", fixed = TRUE)
})

test_that("a column that is neither ordinal nor continuous is left out and named", {
  messy <- cbind(items, day = as.Date("2020-01-01") + 1:600, remark = paste("remark", sqrt(1:600)))
  messy$parts <- as.list(1:600)
  messy$both <- matrix(1:1200, 600)
  said <- capture_messages(result <- mixed_cor(messy))
  expect_identical(as.matrix(result), as.matrix(m))
  expect_identical(result$left_out$name, c("day", "remark", "parts", "both"))
  expect_match(said[1], "'day'.*dates")
  expect_output(print(result), "Left out: 'day' .dates., 'remark'")
  expect_refused(mixed_cor(messy, continuous = "day"), "day")
  expect_message(with_id <- mixed_cor(cbind(items, id = 1:600)), "Left out: 'id'")
  expect_identical(as.matrix(with_id), as.matrix(m))
})

test_that("weights and clusters may be columns of the table", {
  days <- as.Date("2020-01-01") + 1:60
  rows <- list(freq = rep(1:3, 200), sampling_weights = rep(1:4, 150) / 3, cluster = rep(days, 10))
  for (name in names(rows)) {
    by_name <- do.call(mixed_cor, c(list(cbind(items, own = rows[[name]])), stats::setNames(list("own"), name)))
    expect_equal(vcov(by_name), vcov(do.call(mixed_cor, c(list(items), rows[name]))))
  }
})

test_that("`by` gives the matrix of each group's rows", {
  table <- cbind(items, sex = c("f", "m"), wave = rep(1:2, each = 300))
  groups <- mixed_cor(table[-7], by = "sex")
  men <- mixed_cor(items[table$sex == "m", ])
  expect_named(groups, c("f", "m"))
  expect_equal(vcov(groups$m), vcov(men))
  expect_equal(confint(groups, level = 0.8)$m, confint(men, level = 0.8))
  expect_equal(coef(groups)[, "m"], coef(men))
  expect_identical(coef(mixed_cor(items, by = table$sex)), coef(groups))
  expect_identical(as.data.frame(groups)$group, rep(c("f", "m"), each = 10))
  expect_setequal(names(suppressWarnings(mixed_cor(table, by = c("sex", "wave")))), c("f, 1", "f, 2", "m, 1", "m, 2"))
  expect_output(print(summary(groups)), "2 groups by sex.*sex = m: Robust.*300 rows")
  expect_plots(groups)
  expect_refused(mixed_cor(table, by = "age"), "age")
  expect_refused(mixed_cor(table, by = 1:3), "`by`")
})

test_that("a grouped tibble is not pooled in silence", {
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(cbind(items, wave = rep(1:2, 300)), wave)
  expect_warning(mixed_cor(grouped), "by = \"wave\"", class = "groups_pooled")
  expect_warning(polyserial_many(items$score, grouped[c("q1", "wave")]), class = "groups_pooled")
  expect_named(expect_silent(mixed_cor(grouped, by = "wave")), c("1", "2"))
})

test_that("a matrix's warnings are signalled and printed, with the argument that helps", {
  expect_presented <- function(kind, advice, ...) {
    signalled <- list()
    result <- withCallingHandlers(mixed_cor(...), polyserial_warning = function(warning) {
      signalled[[class(warning)[1]]] <<- conditionMessage(warning)
      invokeRestart("muffleWarning")
    })
    expect_match(signalled[[kind]], advice, fixed = TRUE)
    expect_output(print(result), paste0("Warning (", kind, ")"), fixed = TRUE)
  }
  two_groups <- data.frame(a = c(items$score, rnorm(150, 200)), b = c(rev(items$score), rnorm(150, 200)))
  expect_presented("rows_without_weight", "estimator = \"ml\"", two_groups)
  expect_presented("sparse_table", "c = \"auto\"", items[1:25, 1:2], c = 0.6)
  expect_presented("screened_without_robust_fit", "estimator = \"robust\"", items, "ml", screen = 0.001)
  expect_presented("too_few_resamples", "10 resamples", items, resamples = 10)
  rare <- list(x = items$score, rare = 1:600 == 1)
  expect_presented("failed_resamples", "resamples", rare, resamples = 99, seed = 1)
})

test_that("bad input is an error that names the argument", {
  for (bad in list(NULL, 1:3, items[1], items[0, ], data.frame(), list(a = 1:3, b = 1:4), cbind(items, items))) {
    expect_refused(mixed_cor(bad), "`data`")
  }
  expect_refused(mixed_cor(setNames(items[1:2], c("a", NA))), "^`data`.*a name")
  options <- list(
    ordinal = "nope", continuous = 1, alpha = 5, c = 0, estimator = "x", screen = 2, seed = 1, resamples = 1, freq = 1
  )
  for (name in names(options)) {
    expect_refused(do.call(mixed_cor, c(list(items), options[name])), paste0("^`", name, "`"))
  }
})

test_that("the matrix says which limit it used and how far it lies from ML", {
  expect_output(print(m), "c auto)\nThe robust entries differ")
  expect_output(print(mixed_cor(items, c = 0.6)), "c 0.6)")
  gaps <- unname(coef(m) - coef(mixed_cor(items, "ml")))
  expect_equal(as.data.frame(mixed_cor(items, minus_ml = TRUE))$minus_ml, gaps)
  expect_refused(mixed_cor(items, "ml", minus_ml = TRUE), "^`minus_ml`")
})

test_that("screening names its reasons, and methods use the same signal", {
  answers <- read.csv(fixture("Matrix", "small-sample.csv"))
  answers[7, ] <- 3
  screened <- suppressWarnings(mixed_cor(answers, screen = 0.005, screen_by = "repeats"))
  expect_identical(screened$rows$reason[7], "repeats")
  expect_output(print(screened), "repeated\\s+answers:\\s+7")
  expect_equal(unname(sqrt(diag(vcov(screened)))), screened$pairs$se)
})

test_that("an order that moves several levels comes with the doubt about its direction", {
  set.seed(3)
  latent <- 0.75 * rnorm(600) + 0.66 * matrix(rnorm(4800), 600)
  scale <- as.data.frame(apply(latent, 2, findInterval, c(-1.2, -0.4, 0.4, 1.2)) + 1)
  recoded <- function(codes) {
    suppressWarnings(mixed_cor(transform(scale, V1 = codes[scale$V1])), classes = "rows_without_weight")
  }
  expect_warning(recoded(c(4, 5, 3, 1, 2)), "not which end is high", class = "level_out_of_order")
  expect_warning(recoded(c(2, 3, 4, 5, 1)), "its place is as in .*2, 3, 4, 5, 1", class = "level_out_of_order")
})
