answers_of <- function(result) {
  list(
    coef = coef(result), vcov = vcov(result), confint = confint(result), narrow = confint(result, level = 0.8),
    frame = as.data.frame(result), weights = if (!inherits(result, c("mixed_cor", "mixed_cor_groups"))) weights(result),
    percentile = if (isTRUE(result$resamples > 0)) confint(result, level = 0.8, type = "percentile")
  )
}

test_that("results that earlier releases saved still print, plot and give their own numbers", {
  for (file in c("results.rds", "results-0.3.0.rds")) {
    saved <- readRDS(fixture("SavedResults", file))
    expect_gte(length(saved$results), 8)
    for (name in names(saved$results)) {
      result <- saved$results[[name]]
      expect_equal(answers_of(result), saved$answers[[name]], tolerance = 1e-6, label = paste(file, name))
      expect_output(print(result), "orrelation")
      expect_output(print(saved$summaries[[name]]), "orrelation")
      # The comparison with ML was no part of the result, so it is today's.
      own <- setdiff(names(saved$summaries[[name]]), c("minus_ml", "comparison"))
      expect_equal(summary(result)[own], saved$summaries[[name]][own], tolerance = 1e-6, label = paste(file, name))
      expect_plots(result)
    }
    for (name in names(saved$statistics)) {
      rows_in <- function(found) if (is.null(found$n)) lapply(found, `[[`, "n") else found$n
      expect_identical(rows_in(model_statistics(saved$results[[name]])), rows_in(saved$statistics[[name]]))
    }
  }
})

test_that("a matrix that was saved without accelerations refuses BCa intervals", {
  saved <- readRDS(fixture("SavedResults", "results-0.3.0.rds"))$results$matrix
  expect_refused(confint(saved, type = "bca"), "percentile")
})

test_that("an interval at another level is that of a fit at that level", {
  d <- draw_table(200)
  school <- rep(1:8, 5 * c(1:7, 12))
  calls <- list(
    function(...) polyserial(d$score, d$q1, cluster = school, ...),
    function(...) polyserial(d$score, rank(d$score + 9 * sin(1:200)) > 190, ...),
    function(...) polychoric(d$q1, d$q2, interval = "wald", ...), function(...) mixed_cor(d, cluster = school, ...)
  )
  for (call in calls) {
    narrow <- as.data.frame(suppressWarnings(call(confidence = 0.8)))
    found <- confint(suppressWarnings(call()), seq_len(nrow(narrow)), level = 0.8)
    expect_identical(c(found), c(narrow$ci_lower, narrow$ci_upper))
  }
})

test_that("each group holds only its own rows", {
  d <- draw_table(4000)
  size <- function(groups) {
    length(serialize(suppressWarnings(mixed_cor(d, by = rep_len(seq_len(groups), 4000), row_misfit = TRUE)), NULL))
  }
  expect_lt(size(20), 2 * size(2))
})

test_that("the covariance is withheld for an entry that the rows do not give", {
  m <- mixed_cor(draw_table(200))
  whole <- vcov(m)
  m$correlation[1, 2] <- m$correlation[2, 1] <- -0.3
  expect_warning(partial <- vcov(m), "q1~~q2", class = "entry_not_reproduced")
  expect_true(all(is.na(partial[1, ])))
  expect_identical(partial[-1, -1], whole[-1, -1])
})

test_that("a result outlasts data.table's changes to its data, and to what it hands out", {
  skip_if_not_installed("data.table")
  calls <- expression(
    polyserial(d$score, d$q1, freq = d$count), polyserial_boot(d$score, d$q2, resamples = 500, seed = 1),
    polychoric(d$q1, d$q2), mixed_cor(d, resamples = 500, seed = 1)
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
  boot$fit$kept <- NULL
  for (type in names(boot$intervals)) {
    expected <- unlist(narrow[paste0(type, c("_lower", "_upper"))], use.names = FALSE)
    expect_identical(c(confint(boot, level = 0.8, type = type)), expected)
  }

  m <- mixed_cor(d, resamples = 199, seed = 1)
  m$kept <- NULL
  expect_equal(c(confint(m, level = 0.9, type = "percentile")), sort(m$draws)[c(10, 190)])
  alone <- suppressWarnings(mixed_cor(d, resamples = 199, seed = 1, cluster = rep(1, 300)))
  expect_true(all(is.na(confint(alone, level = 0.9, type = "percentile"))))
})
