items <- draw_table()
results <- list(
  polyserial(items$score, items$q1), polychoric(items$q1, items$q2),
  polyserial_boot(items$score, items$q1, resamples = 500, seed = 1), mixed_cor(items)
)

test_that("broom's tidy() and glance() give the figures of the other methods", {
  skip_if_not_installed("generics")
  for (result in results) {
    table <- generics::tidy(result, conf.int = TRUE, conf.level = 0.9)
    expect_identical(stats::setNames(table$estimate, table$term), coef(result))
    expect_equal(table$std.error, unname(sqrt(diag(vcov(result)))))
    expect_identical(c(table$conf.low, table$conf.high), c(confint(result, level = 0.9)))
    expect_false("conf.low" %in% names(generics::tidy(result)))
    expect_identical(generics::glance(result)[c("estimator", "nobs")], data.frame(estimator = "robust", nobs = 600L))
  }
  groups <- mixed_cor(items, by = rep(c("a", "b"), 300))
  expect_identical(generics::tidy(groups, conf.int = TRUE)$conf.low, as.data.frame(groups)$ci_lower)
  expect_identical(generics::glance(groups)[c("group", "nobs")], data.frame(group = c("a", "b"), nobs = 300L))
})

test_that("plots have axis titles and a key, and take the user's titles", {
  texts_in <- function(...) {
    file <- tempfile()
    grDevices::pdf(file, compress = FALSE, useKerning = FALSE)
    plot(...)
    grDevices::dev.off()
    sub(".*\\((.*)\\) Tj$", "\\1", grep(" Tj$", readLines(file), value = TRUE, useBytes = TRUE))
  }
  expected <- list(
    c("items$score", "items$q1", "Weight of the row", "0.25"), c("items$q1", "items$q2", "Weight of the cell"),
    c("rho", "Resamples"), c("Variable", "Correlation", "-0.5")
  )
  for (i in seq_along(results)) {
    expect_identical(setdiff(expected[[i]], texts_in(results[[i]])), character())
    expect_identical(sum(texts_in(results[[i]], xlab = "Mine") == "Mine"), 1L)
  }
})
