# The studies of lavaan_fit(). The arguments are a study's name and its numbers, and it prints one number a line.
options(warn = -1)

# The median seconds from bfi's rows to a five-factor model: robust, two-step, and by lavaan alone.
speed <- function() {
  items <- psych::bfi[1:25]
  scales <- split(names(items), substr(names(items), 1, 1))
  model <- paste(names(scales), "=~", vapply(scales, paste, "", collapse = " + "), collapse = "\n")
  routes <- list(
    function() polyserial::lavaan_fit(polyserial::mixed_cor(items), model),
    function() polyserial::lavaan_fit(polyserial::mixed_cor(items, "two-step"), model),
    function() lavaan::cfa(model, items, ordered = TRUE, missing = "pairwise")
  )
  rounds <- replicate(4, vapply(routes, function(route) system.time(route())[["elapsed"]], 0))
  apply(rounds[, -1], 1, median)
}

# The standard error of bfi's N1 with N2: two-step's, its bootstrap's, and lavaan's.
errors <- function() {
  items <- stats::na.omit(psych::bfi[1:25])[c("N1", "N2")]
  pair <- polyserial::mixed_cor(items, "two-step", resamples = 5000, seed = 1)$pairs
  theirs <- lavaan::cfa("N1 ~~ N2", items, ordered = TRUE, missing = "pairwise")
  c(pair$se, pair$bootstrap_se, sqrt(lavaan::vcov(theirs)["N1~~N2", "N1~~N2"]))
}

# Ten items of five levels on one factor, three of them reverse-worded.
draw_group <- function(name, mean, sd, careless, n = 500) {
  loadings <- c(0.8, 0.7, -0.6, 0.7, 0.8, -0.7, 0.6, 0.7, -0.7, 0.6)
  latent <- outer(rnorm(n, mean, sd), loadings) + matrix(rnorm(10 * n), n) %*% diag(sqrt(1 - loadings^2))
  answers <- apply(latent, 2, findInterval, c(-1.2, -0.4, 0.4, 1.2)) + 1
  # Half of the careless give one answer throughout, and half answer at random.
  for (row in seq_len(round(careless * n))) {
    answers[row, ] <- sample(5, if (row %% 2) 1 else 10, replace = TRUE)
  }
  data.frame(answers, group = name)
}

# How often equal thresholds, loadings and intercepts are rejected at 5%. `route` makes a function that fits the data.
invariance <- function(samples, careless, route) {
  model <- paste("f =~", paste0("X", 1:10, collapse = " + "))
  mean(vapply(seq_len(samples), function(seed) {
    set.seed(seed)
    fit <- route(rbind(draw_group("a", 0, 1, 0), draw_group("b", 0.3, 1.2, careless)))
    fits <- lapply(list("", c("thresholds", "loadings", "intercepts")), function(equal) {
      fit(model, group.equal = equal, se = "none", baseline = FALSE)
    })
    lavaan::lavTestLRT(fits[[1]], fits[[2]])[2, "Pr(>Chisq)"] < 0.05
  }, NA))
}

robust <- function(samples, careless) {
  invariance(samples, careless, function(data) {
    m <- polyserial::mixed_cor(data, by = "group", screen = if (careless > 0) 0.001, threads = 1)
    function(...) polyserial::lavaan_fit(m, ...)
  })
}

wlsmv <- function(samples, careless) {
  invariance(samples, careless, function(data) {
    function(model, ...) lavaan::cfa(model, data, ordered = TRUE, group = "group", ...)
  })
}

# The median processor seconds of the statistics of 2,000 rows and 20 columns, on one thread: items alone; items given
# a dummy, a continuous covariate and five covariates; and ten items and ten continuous columns given those five.
covariates <- function() {
  set.seed(1)
  x <- data.frame(dummy = rbinom(2000, 1, 0.4), x = matrix(rnorm(8000), 2000))
  latent <- 0.7 * (rnorm(2000) + as.vector(as.matrix(x) %*% rep(0.3, 5))) + 0.7 * matrix(rnorm(40000), 2000)
  items <- as.data.frame(apply(latent, 2, findInterval, c(-1.2, -0.4, 0.4, 1.2)))
  seconds <- function(columns, given) {
    m <- polyserial::mixed_cor(cbind(columns, x[given]), covariates = names(x)[given], threads = 1)
    median(replicate(3, sum(system.time(polyserial::model_statistics(m))[1:2])))
  }
  c(vapply(list(0, 1, 2, 1:5), seconds, 0, columns = items), seconds(cbind(items[1:10], y = latent[, 11:20]), 1:5))
}

# Four waves with a mean slope of 0.5. Those who are high at the second drop out, the more so the larger `strength`.
draw_waves <- function(n, strength) {
  waves <- data.frame(t = rnorm(n) + outer(rnorm(n, 0.5, 0.4), 0:3) + 0.8 * matrix(rnorm(4 * n), n))
  waves[runif(n) < plogis(strength * (waves$t.2 - 1.5)), 3:4] <- NA
  waves
}

is_refused <- function(data) {
  m <- polyserial::mixed_cor(data, threads = 1)
  tryCatch(is.null(polyserial::model_statistics(m)), polyserial_input_error = function(error) {
    grepl("biases", conditionMessage(error))
  })
}

# The share of models that are refused: the waves with 200 and 500 rows, and with dropout completely at random; and 30
# skewed items in 500 rows with 30% of the cells missing completely at random.
refusals <- function(samples) {
  set.seed(1)
  draw_items <- function() {
    items <- apply(0.8 * rnorm(500) + 0.6 * matrix(rnorm(15000), 500), 2, findInterval, c(0, 0.6, 1.2))
    replace(items, runif(15000) < 0.3, NA)
  }
  draws <- list(
    function() draw_waves(200, 1.2), function() draw_waves(500, 1.2), function() draw_waves(500, 0), draw_items
  )
  vapply(draws, function(draw) mean(replicate(samples, is_refused(draw()))), 0)
}

# The mean slope and its 95% interval's coverage with 500 rows: pairwise, and from 20 imputations.
imputed <- function(samples) {
  set.seed(1)
  model <- "i =~ 1*t.1 + 1*t.2 + 1*t.3 + 1*t.4; s =~ 0*t.1 + 1*t.2 + 2*t.3 + 3*t.4"
  slope <- function(data, ...) {
    m <- polyserial::mixed_cor(data, threads = 1)
    fit <- polyserial::lavaan_fit(m, model, "growth", test = "none", baseline = FALSE, ...)
    estimate <- lavaan::coef(fit)[["s~1"]]
    c(estimate, abs(estimate - 0.5) < 1.96 * sqrt(lavaan::vcov(fit)["s~1", "s~1"]))
  }
  rowMeans(replicate(samples, {
    waves <- draw_waves(500, 1.2)
    sets <- mice::mice(waves, 20, "norm", maxit = 1, printFlag = FALSE, predictorMatrix = 1 * lower.tri(diag(4)))
    c(slope(waves, missing = "pairwise"), slope(sets))
  }))
}

arguments <- commandArgs(TRUE)
cat(do.call(arguments[1], as.list(as.double(arguments[-1]))), sep = "\n")
