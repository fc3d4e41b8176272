# Writes the values from lavaan and boot that the tests compare with. Run it from the repository's root.
save <- function(table, name) write.csv(table, file.path("tests/Fixtures", name), row.names = FALSE, quote = FALSE)

files <- c("clean.csv", "binary.csv", "eleven-levels.csv", "leverage.csv", "rounded.csv", "strong.csv")
two_step <- function(file) {
  data <- read.csv(file.path("tests/Fixtures/Synthetic", file))
  lavaan:::lav_bvmix_cor_twostep_fit(data$x, as.integer(factor(data$y)))
}
save(data.frame(file = files, rho = sapply(files, two_step)), "lavaan-two-step.csv")

# Skewed draws and influence values that need no random generator.
intervals <- function(count, confidence) {
  i <- seq_len(count)
  u <- (i * 0.6180339887498949) %% 1
  draws <- 0.4 + 0.05 * qnorm(u) + 0.01 * qnorm(u)^2
  errors <- 0.05 + 0.01 * sin(i)
  run <- boot::boot(1:30, function(data, rows) c(0.41, 0.048^2), R = count)
  run$t <- cbind(draws, errors^2)
  influence <- (1:30)^2 - mean((1:30)^2)
  ci <- boot::boot.ci(run, confidence, c("perc", "basic", "stud", "bca"), L = influence)
  data.frame(count, confidence, kind = c("percentile", "basic", "studentized", "bca"),
             rbind(ci$percent[4:5], ci$basic[4:5], ci$student[4:5], ci$bca[4:5]))
}
table <- rbind(intervals(999, 0.95), intervals(2000, 0.95), intervals(537, 0.8))
names(table)[4:5] <- c("lower", "upper")
save(table, "boot-ci.csv")
