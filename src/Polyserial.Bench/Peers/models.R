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

arguments <- commandArgs(TRUE)
cat(do.call(arguments[1], as.list(as.double(arguments[-1]))), sep = "\n")
