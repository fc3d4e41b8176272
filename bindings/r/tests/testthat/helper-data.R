draw_pair <- function(n = 300, rho = 0.5, seed = 1) {
  set.seed(seed)
  x <- rnorm(n)
  list(x = x, y = findInterval(rho * x + sqrt(1 - rho^2) * rnorm(n), c(-1, 0, 1)) + 1L)
}

# One factor with loadings of 0.7, behind four items and a continuous column.
draw_table <- function(n = 600, seed = 1) {
  set.seed(seed)
  latent <- 0.7 * rnorm(n) + sqrt(0.51) * matrix(rnorm(5 * n), n)
  items <- lapply(1:4, function(j) cut(latent[, j], c(-Inf, -1, 0, 1, Inf), letters[4:1], ordered_result = TRUE))
  data.frame(stats::setNames(items, paste0("q", 1:4)), score = 50 + 10 * latent[, 5])
}

# The reference values are in the repository, outside the package.
fixture <- function(...) {
  folder <- Sys.getenv("POLYSERIAL_FIXTURES")
  testthat::skip_if(!nzchar(folder), "POLYSERIAL_FIXTURES does not name the repository's tests/Fixtures.")
  file.path(folder, ...)
}

expect_within <- function(actual, expected, tolerance) {
  testthat::expect_true(length(actual) > 0 && length(actual) == length(expected))
  testthat::expect_lt(max(abs(actual - expected) / tolerance), 1)
}

expect_refused <- function(code, pattern) {
  testthat::expect_error(code, pattern, class = "polyserial_input_error")
}

expect_plots <- function(result) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  plot(result, main = "A title of the user's")
  testthat::expect_gt(length(grDevices::recordPlot()[[1]]), 3)
}

# Runs code in an R of its own, which may crash or hang without ending the tests, and returns what it printed.
in_new_session <- function(code, shell = "") {
  testthat::skip_on_os(c("windows", "mac"))
  script <- tempfile(fileext = ".R")
  writeLines(c("library(polyserial)", "draw_pair <-", deparse(draw_pair), deparse(substitute(code))), script)
  command <- paste(shell, "exec", shQuote(file.path(R.home("bin"), "Rscript")), shQuote(script))
  system2("sh", c("-c", shQuote(command)), stdout = TRUE, timeout = 120, env = "R_TESTS=")
}

spss <- function(name) {
  testthat::skip_if_not_installed("haven")
  haven::read_sav(fixture("Input", "Surveys", name))
}
