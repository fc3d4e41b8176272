# The checks of lavaan.sh. They follow the R code of docs/matrix.md, whose names they use:
# `result`, `model`, `fit` and `cfa_from`.
loadings <- function(fitted) {
  all <- lavaan::standardizedSolution(fitted)
  own <- all[all$op == "=~", ]
  own[order(own$rhs), ]
}
chi_square <- function(fitted) round(unname(lavaan::fitMeasures(fitted, "chisq.scaled")))
gap <- function(one, other) {
  stopifnot(length(one) > 0, length(one) == length(other))
  max(abs(one - other))
}

# The true loadings of tools/make_questionnaire.py, by name.
truth <- c(0.8, 0.75, -0.7, 0.7, -0.75, 0.6, 0.5, 0.8, -0.75, 0.7, 0.75, -0.7)
answers <- read.csv("examples/questionnaire.csv")
wlsmv <- cfa(model, answers, ordered = names(answers)[2:11], missing = "pairwise", std.lv = TRUE)
stopifnot(
  gap(result$screened_rows, seq(16, 800, by = 16)) == 0,
  chi_square(fit) == 51,
  gap(loadings(fit)$est.std, truth) < 0.08,
  chi_square(wlsmv) > 1400,
  gap(loadings(wlsmv)$est.std, truth) > 0.2
)

# The order in which a model names its variables changes nothing.
turned <- cfa_from(result, std.lv = TRUE, "
  strain =~ strain4 + overtime + strain3 + strain2 + strain1 + strain5
  calm =~ sleep + calm5 + calm4 + calm3 + calm2 + calm1")
stopifnot(gap(loadings(turned)$se, loadings(fit)$se) < 1e-5)

# On clean data, ML gives what lavaan's own estimator does, also for a model of some of the columns.
clean <- read.csv("clean.csv")
items <- names(clean)[1:5]
some <- "f =~ y4 + x1 + y1 + y2 + y5 + y3"
ours <- loadings(cfa_from(jsonlite::fromJSON("ml.json"), some, std.lv = TRUE))
theirs <- loadings(cfa(some, clean, ordered = items, std.lv = TRUE))
stopifnot(gap(ours$est.std, theirs$est.std) < 0.005, gap(ours$se / theirs$se, rep(1, 6)) < 0.06)

two_step <- as.matrix(read.csv("two-step.csv", row.names = 1))
stopifnot(gap(two_step, suppressWarnings(lavCor(clean, ordered = items))[names(clean), names(clean)]) < 1e-3)
