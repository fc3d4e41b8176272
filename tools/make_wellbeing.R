# Writes examples/wellbeing.sav: 1,000 invented respondents, as a survey firm would deliver them. Needs haven.
set.seed(2026)
n <- 1000
site <- sample(1:2, n, replace = TRUE)
coached <- rbinom(n, 1, 0.4)
shared <- rnorm(n)
factors <- 0.6 * shared + 0.8 * cbind(calm = rnorm(n), drive = rnorm(n), bond = rnorm(n))
factors[, "calm"] <- factors[, "calm"] + 0.4 * coached + 0.3 * (site == 2)

# Each scale's third item is reverse-worded. Every 20th respondent ticks one end throughout.
loadings <- c(0.8, 0.75, -0.7, 0.7)
careless <- seq(20, n, by = 20)
ends <- sample(c(1, 5), length(careless), replace = TRUE)
answers <- c(Never = 1, Rarely = 2, Sometimes = 3, Often = 4, Always = 5, "Don't know" = 8, Refused = 9)
survey <- data.frame(
  site = haven::labelled(site, c(North = 1, South = 2)), coached = haven::labelled(coached, c(No = 0, Yes = 1))
)
for (scale in colnames(factors)) {
  for (k in seq_along(loadings)) {
    latent <- loadings[k] * factors[, scale] + sqrt(1 - loadings[k]^2) * rnorm(n)
    item <- findInterval(latent, c(-1.4, -0.5, 0.4, 1.3)) + 1
    item[sample(n, 30)] <- c(8, 8, 9)
    item[careless] <- ends
    # Only "Refused" is declared missing.
    survey[[paste0(scale, k)]] <- haven::labelled_spss(item, answers, na_values = 9)
  }
}
haven::write_sav(survey, "examples/wellbeing.sav")
