model_statistics <- function(m, variables = NULL, predictors = NULL, missing = NULL) {
  call <- sys.call()
  groups <- lapply(statistics_of(m, variables, predictors, missing, call), function(group) {
    group[setdiff(names(group), c("values", "rows", "row_count", "warnings", "warning_codes"))]
  })
  if (inherits(m, "mixed_cor")) groups[[1]] else groups
}

matrices_of <- function(m, call) {
  if (!inherits(m, c("mixed_cor", "mixed_cor_groups"))) {
    refuse("`m` must be a result of mixed_cor().", call)
  }
  if (inherits(m, "mixed_cor")) list(m) else lapply(m, identity)
}

# The engine's record of each group. The rows are those that the matrix kept, so all models of one matrix share them.
statistics_of <- function(m, variables, predictors, missing, call, repair = FALSE) {
  matrices <- matrices_of(m, call)
  result <- ask(
    m, "statistics", variables = as_utf8(variables), predictors = as_utf8(predictors), missing = missing,
    repair = repair, call = call
  )
  signal_warnings(result, call)
  groups <- lapply(if (is.null(result$groups)) list(result) else result$groups, function(group) {
    group$statistics <- list2DF(group$statistics)
    dimnames(group$covariance) <- rep(list(group$statistics$name), 2)
    names(group$levels) <- group$variables
    names(group$predictor_means) <- group$predictors
    group$predictor_covariance <- matrix(
      group$predictor_covariance, length(group$predictors), dimnames = rep(list(group$predictors), 2)
    )
    group
  })
  stats::setNames(groups, names(matrices))
}
