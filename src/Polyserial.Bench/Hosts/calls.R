# Each line of input names a call. The answer is the processor's seconds for one, or NaN where a peer is not installed.
library(polyserial)
set.seed(1)
options(warn = -1)

draw_items <- function(rows, columns, cuts) {
  factors <- matrix(rnorm(rows * 5), rows)
  latent <- 0.65 * factors[, rep_len(1:5, columns)] + 0.76 * rnorm(rows * columns)
  shifts <- rep(runif(columns, -0.6, 0.6), each = rows)
  as.data.frame(matrix(findInterval(latent + shifts, cuts) + 1L, rows))
}

bfi <- na.omit(psych::bfi[1:25])
few <- bfi[1:300, 1:12]
wide <- draw_items(4000, 135, c(-1.4, -0.8, -0.3, 0.3, 1))
model <- cbind(draw_items(2000, 20, c(-1.2, -0.4, 0.4, 1.2)), dummy = rep(0:1, 1000))
x <- matrix(rnorm(500 * 200), 500)
xs <- asplit(x, 2) |> lapply(as.vector)
ys <- lapply(xs, function(x) findInterval(0.5 * x + sqrt(0.75) * rnorm(500), c(-1.5, -0.5, 0.5, 1.5)) + 1L)
zs <- lapply(xs, function(x) findInterval(x, c(-1.5, -0.5, 0.5, 1.5)) + 1L)
with_dummy <- mixed_cor(model, covariates = "dummy", threads = 1)

peer <- function(data) {
  numbers <- as.matrix(data)
  if (requireNamespace("EGAnet", quietly = TRUE)) function() EGAnet::polychoric.matrix(numbers)
}

resample_rows <- function(call) {
  numbers <- as.matrix(bfi)
  if (!is.null(call)) function() EGAnet::polychoric.matrix(numbers[sample.int(nrow(numbers), replace = TRUE), ])
}

calls <- list(
  bfi = function() mixed_cor(bfi, threads = 1),
  few = function() mixed_cor(few, threads = 1),
  wide = function() mixed_cor(wide, threads = 1),
  resample = function() mixed_cor(bfi, resamples = 100, seed = 1, threads = 1),
  screen = function() mixed_cor(few, screen = 0.001, threads = 1),
  statistics = function() model_statistics(with_dummy),
  polyserial = function() for (i in 1:200) polyserial(xs[[i]], ys[[i]]),
  polychoric = function() for (i in 1:200) polychoric(zs[[i]], ys[[i]]),
  peer_bfi = peer(bfi), peer_few = peer(few), peer_wide = peer(wide), peer_resample = resample_rows(peer(bfi))
)
repeats <- c(resample = 100, polyserial = 200, polychoric = 200)

seconds <- function(call) {
  used <- function() sum(proc.time()[1:2])
  start <- used()
  count <- 0
  while ((elapsed <- used() - start) < 0.15) {
    call()
    count <- count + 1
  }
  elapsed / count
}

requests <- file("stdin", open = "r")
while (length(name <- readLines(requests, 1))) {
  answer <- if (is.null(calls[[name]])) NaN else seconds(calls[[name]]) / max(1, repeats[name], na.rm = TRUE)
  cat(answer, "\n", sep = "")
  flush(stdout())
}
