# The paper's objective and sandwich at its own printed robust estimate, by plain integration and differences.
# It shares no code with the engine. Usage: Rscript tools/paper_application.R epi.csv
epi <- read.csv(commandArgs(trailingOnly = TRUE)[1])
alpha <- 0.5
printed <- c(-0.107, 37.990, 107.730, -1.359, -0.586, 0.276, 0.828, 1.268, 1.849)

joint_density <- function(theta, x, y) {
  cuts <- c(-Inf, theta[-(1:3)], Inf)
  z <- (x - theta[2]) / sqrt(theta[3])
  below <- function(cut) pnorm((cut - theta[1] * z) / sqrt(1 - theta[1]^2))
  dnorm(z) / sqrt(theta[3]) * (below(cuts[y + 1]) - below(cuts[y]))
}

# Each row's term of the objective, which is their mean.
row_terms <- function(theta) {
  grid <- expand.grid(x = seq(-100, 180, by = 0.5), y = seq_len(max(epi$epilie)))
  integral <- 0.5 * sum(joint_density(theta, grid$x, grid$y)^(1 + alpha))
  integral - (1 + 1 / alpha) * joint_density(theta, epi$stateanx, epi$epilie)^alpha + 1 / alpha
}

jacobian <- function(f, theta) {
  sapply(seq_along(theta), function(i) {
    step <- replace(0 * theta, i, 1e-3 * max(1, abs(theta[i])))
    (f(theta + step) - f(theta - step)) / (2 * step[i])
  })
}

scores <- scale(jacobian(row_terms, printed), scale = FALSE)
bread <- solve(jacobian(function(theta) colMeans(jacobian(row_terms, theta)), printed))
errors <- sqrt(diag(bread %*% crossprod(scores) %*% bread)) / nrow(epi)
cat(sprintf("objective %.6f, se of mu %.3f, squared MAD %.2f\n",
            mean(row_terms(printed)), errors[2], mad(epi$stateanx)^2))
