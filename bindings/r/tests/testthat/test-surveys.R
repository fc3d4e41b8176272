entries <- function(result) {
  correlation <- as.matrix(result)
  round(correlation[lower.tri(correlation)], 3)
}

test_that("a labelled non-answer is set aside, listed, and restored by `keep`", {
  survey <- spss("not-eligible.sav")
  result <- suppressWarnings(mixed_cor(survey))
  expect_equal(entries(result)[1], -0.126)
  expect_true("missing_set_aside" %in% result$warning_codes)
  expect_equal(result$set_aside, "ballot: 'Not eligible to take part' in 72 rows")
  expect_equal(entries(suppressWarnings(mixed_cor(survey, keep = list(ballot = 3))))[1], -0.64)
  expect_equal(suppressWarnings(polyserial(survey$age, survey$ballot))$n, 628)
  expect_equal(suppressWarnings(polyserial(survey$age, survey$ballot, keep = 3))$n, 700)
  expect_equal(suppressWarnings(polychoric(survey$interest, survey$ballot, keep = "all"))$n, 700)
})

test_that("codes that follow the alphabet are named", {
  survey <- spss("alphabetical-codes.sav")
  expect_equal(suppressWarnings(mixed_cor(survey))$warning_codes, rep("alphabetical_order", 2))
  true <- list(drinks = c("Dry", "Light", "Steady", "Binge"), snacks = c("Nil", "Odd one", "Lots"))
  expect_equal(entries(mixed_cor(survey, levels = true)), c(0.351, 0.259, 0.321))
})
