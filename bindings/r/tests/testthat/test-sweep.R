small <- list(pair = "polychoric", n = c(60, 120), rho = 0.4, reps = 30, estimator = c("robust", "pearson"))

test_that("a sweep's tables agree with each other, with its folder and with its draws", {
  folder <- tempfile()
  sweep <- polyserial_simulate(small, folder)
  expect_equal(sweep$cells$bias, read.csv(file.path(folder, "summary.csv"))$bias)
  expect_equal(sweep$cells$mean, as.vector(tapply(sweep$fits$estimate, sweep$fits$cell, mean)))
  expect_equal(read_sweep(folder), sweep)
  expect_null(read_sweep(folder, fits = FALSE)$fits)

  drawn <- polyserial_draw(sweep, condition = 1, reps = 2, first = 4)[[2]]
  own <- subset(sweep$fits, n == 120 & rep == 5)
  expect_equal(own$method, c("robust", "pearson"))
  expect_equal(own$estimate[1], suppressWarnings(polychoric(drawn$y1, drawn$y2))$rho, tolerance = 1e-6)
  test <- cor.test(as.integer(drawn$y1), as.integer(drawn$y2))
  expect_equal(c(own$estimate[2], own$ci_lower[2], own$ci_upper[2]), unname(c(test$estimate, test$conf.int)))
  expect_output(print(sweep), "30 repetitions.*kind polychoric.*120 +pearson")
})

test_that("a list is the design that the same TOML is", {
  design <- list(
    name = "a \"b\"\\", n = 50L, thresholds = list(0, 0.5), epsilon = 0.2, c = list("auto", 0.6), seed = 2^40,
    redraw_empty_levels = TRUE, factor = list(list(ordinal = c(0.7, -0.7)), list(ordinal = 0.6, continuous = 0.5)),
    contamination = list(kind = factor("careless"), style = c("random", "extreme"))
  )
  toml <- "version = 2\nn = 50\nthresholds = [[0], [0.5]]\nepsilon = 0.2\nc = ['auto', 0.6]\nseed = 1099511627776
    redraw_empty_levels = true\n[[factor]]\nordinal = [0.7, -0.7]\n[[factor]]\nordinal = [0.6]\ncontinuous = [0.5]
    [contamination]\nkind = 'careless'\nstyle = ['random', 'extreme']"
  sweep <- polyserial_simulate(design, reps = 2)
  expect_equal(sweep$cells, polyserial_simulate(toml, reps = 2)$cells)
  expect_equal(c(nrow(sweep$cells), nrow(sweep$fits)), c(4 * 2 * 2, 4 * 2 * 2 * 6))
  expect_equal(polyserial_simulate(replace(design, "c", list(c("auto", 0.6))), reps = 2)$cells, sweep$cells)
  expect_equal(sweep$name, design$name)
  drawn <- polyserial_draw(design, 3)[[1]]
  expect_equal(vapply(drawn, is.ordered, NA), c(y1 = TRUE, y2 = TRUE, y3 = TRUE, x1 = FALSE))
  expect_equal(attr(drawn, "contaminated"), 10)
})

test_that("a folder that lacks a part says so, resumes and extends", {
  folder <- tempfile()
  whole <- polyserial_simulate(small, folder)
  writeLines("half a file", list.files(file.path(folder, "parts"), full.names = TRUE)[1])
  expect_warning(half <- read_sweep(folder), "condition 0.*damaged", class = "incomplete_sweep")
  expect_equal(unique(half$fits$condition), 1)
  expect_warning(again <- polyserial_simulate(small, folder), "computed again", class = "sweep_notice")
  expect_equal(again$fits, whole$fits)
  expect_error(polyserial_simulate(small, folder, reps = 40), "`extend`", class = "polyserial_input_error")
  expect_equal(unique(polyserial_simulate(small, folder, reps = 40, extend = TRUE)$cells$reps), 40)
})

test_that("progress is told while the sweep runs, and leaving it keeps the finished parts", {
  folder <- tempfile()
  leave <- function(told) if (grepl("fits", told$message)) stop(told$message) else invokeRestart("muffleMessage")
  run <- function() polyserial_simulate(small, folder, reps = 1e6, fits = FALSE, progress = TRUE)
  expect_error(withCallingHandlers(run(), message = leave), "of 4,000,000 fits")
  expect_warning(read_sweep(folder), class = "incomplete_sweep")
})

test_that("a bad design or option is refused by its name", {
  refused <- function(pattern, ...) expect_error(polyserial_simulate(...), pattern, class = "polyserial_input_error")
  refused("In the design, 'rho' must be from", list(rho = 2))
  refused("'estimators'.*Did you mean 'estimator'", list(estimators = "ml"))
  refused("'n' must hold finite numbers", list(n = c(50, NA)))
  refused("no name", list(n = 50, 0.3))
  refused("no preset", "mian")
  refused("`design` must be", 3)
  refused("`alpha` is not an argument", "main", alpha = 1)
  refused("backend = \"simd\"", small, backend = "gpu")
  refused("`fits`", "main", reps = 1e9)
  expect_error(read_sweep(tempfile()), "holds no sweep", class = "polyserial_input_error")
  expect_error(polyserial_draw(small, condition = 2), "from 0 to 1")
  expect_error(polyserial_draw(small, reps = 1:3), "`first`")
})

test_that("a plot has a panel for each other factor, and leaves the device as it was", {
  sweep <- polyserial_simulate(list(n = c(50, 80), thresholds = list(0, c(-1, 1)), alpha = "0:1:0.5", reps = 5))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  panels <- function(...) {
    count <- 0
    setHook("plot.new", function() count <<- count + 1)
    on.exit(setHook("plot.new", NULL, "replace"))
    plot(sweep, ...)
    count - 1
  }
  before <- graphics::par("mfrow", "mar", "oma")
  expect_equal(c(panels(), panels("coverage", axis = "alpha")), c(2, 4))
  expect_equal(panels(axis = "thresholds", subset = n == 50), 1)
  expect_equal(graphics::par("mfrow", "mar", "oma"), before)
  expect_error(plot(sweep, "recall"), "No cell has")
  expect_error(plot(sweep, axis = "mu"), "one of: n, thresholds")
})
