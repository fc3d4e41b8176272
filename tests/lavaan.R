# The checks of lavaan.sh. Each page's code runs in an environment of its own, whose names the checks use.
suppressMessages(library(lavaan))
run <- function(file) {
  page <- new.env()
  page$warned <- character()
  withCallingHandlers(
    utils::capture.output(suppressMessages(source(file, page, print.eval = TRUE))),
    warning = function(condition) {
      page$warned <- c(page$warned, conditionMessage(condition))
      invokeRestart("muffleWarning")
    }
  )
  page
}
loadings <- function(fitted) {
  all <- lavaan::standardizedSolution(fitted)
  own <- all[all$op == "=~", ]
  own[order(own$rhs), ]
}
measure <- function(fitted, name) as.vector(lavaan::fitMeasures(fitted, name))
gap <- function(one, other) {
  stopifnot(length(one) > 0, length(one) == length(other))
  max(abs(one - other))
}

recipe <- run("recipe.R")
turned <- recipe$cfa_from(recipe$result, std.lv = TRUE, "
  strain =~ strain4 + overtime + strain3 + strain2 + strain1 + strain5
  calm =~ sleep + calm5 + calm4 + calm3 + calm2 + calm1")
stopifnot(
  length(recipe$warned) == 0,
  # The true loadings of tools/make_questionnaire.py, by name.
  gap(loadings(recipe$fit)$est.std, c(0.8, 0.75, -0.7, 0.7, -0.75, 0.6, 0.5, 0.8, -0.75, 0.7, 0.75, -0.7)) < 0.08,
  gap(loadings(turned)$se, loadings(recipe$fit)$se) < 1e-5
)

# On clean data, two-step gives what lavaan's own estimator does, also for a model of some of the columns.
clean <- read.csv("clean.csv")
items <- names(clean)[1:5]
two_step <- jsonlite::fromJSON("two-step.json")
some <- "f =~ y4 + x1 + y1 + y2 + y5 + y3"
ours <- recipe$cfa_from(two_step, some, std.lv = TRUE)
theirs <- cfa(some, clean, ordered = items, std.lv = TRUE)
stopifnot(
  gap(loadings(ours)$est.std, loadings(theirs)$est.std) < 0.005,
  gap(loadings(ours)$se / loadings(theirs)$se, rep(1, 6)) < 0.06,
  gap(measure(ours, "chisq.scaled") / measure(theirs, "chisq.scaled"), 1) < 0.1,
  gap(two_step$correlation, suppressWarnings(lavCor(clean, ordered = items))[names(clean), names(clean)]) < 1e-3
)

tutorial <- run("tutorial.R")
with(tutorial, {
  answers <- as.data.frame(lapply(items, function(item) replace(as.vector(item), as.vector(item) == 8, NA)))
  wlsmv <- cfa(model, answers, ordered = TRUE, missing = "pairwise", std.lv = TRUE)
  effects <- subset(standardizedSolution(effect, type = "std.nox"), op == "~")
  stopifnot(
    any(grepl("Don't know", warned)),
    gap(m$screened_rows, seq(20, 1000, by = 20)) == 0,
    round(c(measure(fit, "chisq.scaled"), measure(wlsmv, "chisq.scaled"))) == c(49, 886),
    identical(which(is.na(survey$calm)), as.integer(m$screened_rows)),
    parallel$ncomp == 3,
    rowSums(abs(explored$loadings) > 0.3) == 1,
    invariance[2, "Pr(>Chisq)"] > 0.05,
    # The true effects of tools/make_wellbeing.R.
    gap(effects$est.std, c(0.4, 0, 0)) < 0.15
  )
})
cat("The pages hold on lavaan ", format(packageVersion("lavaan")), ".\n", sep = "")
