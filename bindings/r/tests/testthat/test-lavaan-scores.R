skip_if_not_installed("lavaan")

table <- draw_table(200)
model <- "f =~ q1 + q2 + q3 + score"
plain_scores <- function(fit) matrix(lavaan::lavPredict(fit), ncol = 1, dimnames = list(NULL, "f"))

test_that("any number of new rows get the scores that they had in the data", {
  for (transform in c("none", "log", "normal-scores")) {
    fit <- lavaan_fit(mixed_cor(table, transform = transform), model)
    own <- plain_scores(fit)
    for (rows in list(31, 31:33, integer())) {
      expect_equal(lavaan_scores(fit, table[rows, 5:1]), own[rows, , drop = FALSE], tolerance = 1e-6)
    }
  }
  expect_equal(lavaan_scores(fit), own)
  top <- table[c(1, 1), ]
  top$score <- max(table$score) + 0:1
  expect_equal(diff(lavaan_scores(fit, top)[, 1]), 0)
})

test_that("new rows are read with the matrix's labels and codes", {
  words <- c("Never", "Sometimes", "Often", "Always")
  messy <- transform(table, q1 = words[q1], q2 = 10 * as.integer(q2), q3 = as.integer(q3), q4 = NULL)
  messy$q1[1:5] <- "Not applicable"
  messy$q2[6:10] <- 77
  messy$score[11:15] <- -999
  messy$spent <- pmax(table$score + 10 * rnorm(200) - 50, 0)
  m <- suppressWarnings(mixed_cor(messy, na = list(q2 = 77), merge_levels = list(q3 = 3:4)))
  fit <- lavaan_fit(m, paste(model, "+ spent"))
  rows <- c(1, 6, 11, which(messy$q3 == 4)[1], which.max(messy$spent))
  new <- transform(messy[rows, ], q1 = toupper(q1))
  one_by_one <- vapply(seq_along(rows), function(i) lavaan_scores(fit, new[i, ])[1], 0)
  expect_equal(one_by_one, plain_scores(fit)[rows], tolerance = 1e-6)
  expect_refused(lavaan_scores(fit, transform(new, q2 = 25)), "'q2' has '25' in row 1, which is none of")
  expect_refused(lavaan_scores(fit, new[-1]), "lacks 'q1'")
  expect_refused(lavaan_scores(m, new), "^`fit`")
})

test_that("new rows may have the open ends and the rounding errors that the matrix's rows had", {
  messy <- transform(table, score = round(score), q2 = (as.integer(q2) - 1) / 10 + 5e-79)
  top <- sort(unique(messy$score), decreasing = TRUE)[4] + 1
  messy$q2[1:50] <- 0.1 * (as.integer(table$q2[1:50]) - 1)
  rows <- c(which.max(messy$score), match(unique(messy$q2), messy$q2))
  messy$score <- ifelse(messy$score >= top, paste(top, "or more"), messy$score)
  fit <- lavaan_fit(suppressWarnings(mixed_cor(messy, ordinal = "q2")), model)
  one_by_one <- vapply(rows, function(row) lavaan_scores(fit, messy[row, ])[1], 0)
  expect_equal(one_by_one, plain_scores(fit)[rows], tolerance = 1e-6)
  expect_refused(lavaan_scores(fit, transform(messy[1, ], score = "5 or more")), "not a number")
})

test_that("new rows are scored in their group, and given their predictors", {
  table[c("site", "arm")] <- list(rep(c("south", "north"), 100), rep(c("no", "no", "yes", "yes"), 50))
  fit <- lavaan_fit(mixed_cor(table, by = "site"), c("f =~ q1 + q2 + score", "f ~ arm"), "sem")
  own <- lavaan::lavPredict(fit)
  expect_equal(lavaan_scores(fit, table[c(4, 1), ])[, 1], c(own[[2]][2], own[[1]][1]), tolerance = 1e-6)
  new <- transform(table[1:3, ], arm = c(NA, "no", "yes"), site = c("north", NA, "south"))
  expect_equal(lavaan_scores(fit, new)[, 1], c(NA, NA, own[[1]][2]), tolerance = 1e-6)
})

test_that("a screened row keeps its place among the scores, and is no part of a reliability", {
  table$score[7] <- 500
  m <- mixed_cor(table, screen = 1e-4)
  fit <- lavaan_fit(m, "f =~ q1 + q2 + q3 + q4")
  expect_equal(which(is.na(lavaan::lavPredict(fit, append.data = TRUE)[, "f"])), 7)
  expect_equal(cov(lavaan::lavInspect(fit, "data")), cov(data.matrix(table[-7, 1:4])))
  skip_if_not_installed("semTools")
  alpha <- function(fit) unlist(suppressWarnings(semTools::compRelSEM(fit, tau.eq = TRUE)))
  expect_equal(alpha(fit), alpha(lavaan_fit(mixed_cor(table[-7, ]), "f =~ q1 + q2 + q3 + q4")))
})
