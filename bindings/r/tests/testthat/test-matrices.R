whole <- draw_table(900)
sets <- split(whole, rep(c("a", "b", "c"), 300))

test_that("each matrix of a batch is that of its data set, however the batch is given", {
  numbers <- lapply(sets, data.matrix)
  forms <- list(
    sets, numbers, lapply(numbers, unname), simplify2array(numbers),
    lapply(sets, function(set) replace(set, "q1", as.character(as.integer(set$q1))))
  )
  for (form in forms) {
    batch <- mixed_cor_many(form)
    expect_identical(dim(as.array(batch)), c(5L, 5L, 3L))
    for (k in 1:3) {
      expect_equal(batch$correlation[, , k], as.matrix(mixed_cor(sets[[k]])), ignore_attr = TRUE)
      expect_equal(batch$se[, , k], mixed_cor(sets[[k]])$se, ignore_attr = TRUE)
    }
  }
  batch <- mixed_cor_many(sets)
  expect_equal(as.data.frame(batch)[11:20, -(1:2)], as.data.frame(mixed_cor(sets$b)), ignore_attr = TRUE)
  expect_identical(unique(as.data.frame(batch)$name), names(sets))
  expect_output(print(batch), "4 ordinal.*over 3 data sets")
})

test_that("the options of a matrix hold for every data set", {
  counted <- lapply(sets, cbind, count = rep(1:3, 100))
  choices <- list(list(estimator = "ml"), list(c = 0.2, alpha = 1), list(freq = "count"), list(na = list(q1 = "a")))
  for (options in choices) {
    batch <- do.call(mixed_cor_many, c(list(counted), options))
    expect_equal(batch$correlation[, , 3], as.matrix(suppressWarnings(do.call(mixed_cor, c(list(counted$c), options)))))
  }
  expect_refused(mixed_cor_many(sets, resamples = 99), "`resamples`")
  expect_refused(mixed_cor_many(sets, alpah = 1), "`alpah`")
})

test_that("a data set that fails stops no other, and one with other columns is refused", {
  pairs <- lapply(sets, function(set) data.matrix(set[1:2]))
  pairs$b[, 1] <- 1
  expect_match(capture_warnings(batch <- mixed_cor_many(pairs)), "data set 2")
  expect_identical(as.data.frame(batch)$status, c("converged", "no_variation", "converged"))
  expect_refused(mixed_cor_many(list(sets$a, rev(sets$b))), "Data set 2 of `data`")
  expect_refused(mixed_cor_many(sets$a), "`data` must be a list")
})

test_that("resamples come as matrices, which are positive definite on request", {
  few <- cbind(whole[1:40, ], total = rowSums(data.matrix(whole[1:40, 1:4])))
  m <- suppressWarnings(mixed_cor(few, "two-step", continuous = "total", resamples = 30, seed = 1))
  least <- function(matrices) apply(matrices, 3, function(own) min(eigen(own, only.values = TRUE)$values))
  drawn <- resampled_matrices(m)
  expect_identical(t(apply(drawn, 3, function(own) own[lower.tri(own)])), unname(m$draws))
  repaired <- resampled_matrices(m, positive_definite = TRUE)
  expect_true(any(least(drawn) < 0) && all(least(repaired) > 0))
  expect_identical(repaired[, , least(drawn) > 1e-6], drawn[, , least(drawn) > 1e-6])
  expect_refused(resampled_matrices(mixed_cor(whole)), "resamples = 1000")
})
