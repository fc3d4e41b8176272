answers_of <- function(result) {
  list(
    coef = coef(result), vcov = vcov(result), confint = confint(result), narrow = confint(result, level = 0.8),
    frame = as.data.frame(result), weights = if (!inherits(result, "mixed_cor")) weights(result),
    percentile = if (isTRUE(result$resamples > 0)) confint(result, level = 0.8, type = "percentile")
  )
}

test_that("results that version 0.2.0 saved still print, plot and give the same answers", {
  saved <- readRDS(fixture("SavedResults", "results.rds"))
  expect_length(saved$results, 8)
  for (name in names(saved$results)) {
    result <- saved$results[[name]]
    expect_equal(answers_of(result), saved$answers[[name]], tolerance = 1e-6, label = name)
    expect_output(print(result), "orrelation")
    expect_identical(capture.output(summary(result)), capture.output(saved$summaries[[name]]), label = name)
    expect_plots(result)
  }
})

test_that("a result outlasts data.table's changes to its data, and to what it hands out", {
  skip_if_not_installed("data.table")
  calls <- expression(
    polyserial(d$score, d$q1, freq = d$count), polyserial_boot(d$score, d$q2, resamples = 500, seed = 1),
    polychoric(d$q1, d$q2), mixed_cor(d, resamples = 99, seed = 1)
  )
  for (call in calls) {
    d <- data.table::as.data.table(cbind(draw_table(200), count = rep(1:4, 50)))
    result <- eval(call)
    before <- unserialize(serialize(answers_of(result), NULL))
    for (column in c("score", "q1", "q2", "count")) {
      data.table::set(d, 1:100, column, d[[column]][101:200])
    }
    data.table::setnames(d, rev(names(d)))
    frame <- as.data.frame(result)
    data.table::set(frame, 1L, "se", -1)
    expect_identical(answers_of(result), before)
  }
})

test_that("an interval at another level comes from the stored draws, and is that of a bootstrap at that level", {
  d <- draw_pair()
  run <- function(...) polyserial_boot(d$x, d$y, resamples = 500, seed = 1, minus_ml = TRUE, ...)
  boot <- run()
  narrow <- run(confidence = 0.8)$table
  attr(boot, "arguments") <- attr(boot$fit, "arguments") <- NULL
  for (type in names(boot$intervals)) {
    expected <- unlist(narrow[paste0(type, c("_lower", "_upper"))], use.names = FALSE)
    expect_identical(c(confint(boot, level = 0.8, type = type)), expected)
  }

  m <- mixed_cor(d, resamples = 199, seed = 1)
  attr(m, "arguments") <- NULL
  expect_equal(c(confint(m, level = 0.9, type = "percentile")), sort(m$draws)[c(10, 190)])
  alone <- suppressWarnings(mixed_cor(d, resamples = 199, seed = 1, cluster = rep(1, 300)))
  expect_true(all(is.na(confint(alone, level = 0.9, type = "percentile"))))
})
