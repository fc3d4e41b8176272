lavaan_args <- function(object, model = NULL, repaired = FALSE) {
  call <- sys.call()
  if (inherits(object, "mixed_cor_groups")) {
    refuse("Groups cannot be compared by their correlations alone. Use lavaan_fit().", call)
  }
  if (!inherits(object, "mixed_cor")) {
    refuse("`object` must be a result of mixed_cor().", call)
  }
  if (!isTRUE(repaired) && !isFALSE(repaired)) {
    refuse("`repaired` must be TRUE or FALSE.", call)
  }

  parts <- run_again(object, "lavaan", call = call)
  moments <- list(
    sample.cov = as.matrix(object), WLS.V = diag(parts$weights), NACOV = parts$gamma, sample.nobs = object$n
  )
  if (!is.null(model)) {
    moments <- in_order_of(model, moments, object, call)
  }
  if (!is.null(object$repaired) && inherits(try(chol(moments$sample.cov), silent = TRUE), "try-error")) {
    if (!repaired) {
      refuse(not_definite_text(object), call)
    }
    moments$sample.cov <- object$repaired[rownames(moments$sample.cov), rownames(moments$sample.cov)]
  }
  signal_warnings(list(warnings = correlations_only_text, warning_codes = "correlations_only"), call)

  # lavaan 0.7 takes DWLS for continuous variables only when it is told that none is ordered.
  must_say_so <- requireNamespace("lavaan", quietly = TRUE) && utils::packageVersion("lavaan") >= "0.7"
  c(
    moments, estimator = "DWLS", se = "robust.sem", test = "scaled.shifted", sample.cov.rescale = FALSE,
    check.vcov = FALSE, if (must_say_so) list(ordered = FALSE),
    if (is.null(model)) list(data = as.call(list(function() order_inside_lavaan(object))))
  )
}

correlations_only_text <- paste(
  "lavaan_args() hands over correlations alone, so lavaan takes every variable for continuous and standardised. The",
  "standardised solution and the scaled test are right, but the robust CFI, TLI and RMSEA, factor scores and",
  "comparisons of groups are not. Use lavaan_fit(), which gets them right."
)

not_definite_text <- function(object) {
  paste0(
    "The matrix is not positive definite, which lavaan requires. `repaired = TRUE` takes the nearest correlation ",
    "matrix instead, which changes no entry by more than ", format(object$largest_change, digits = 2), "."
  )
}

# lavaan sorts sample.cov as the model names the variables, and leaves WLS.V and NACOV as they are. Unless all three
# are in that order already, its results are wrong with no warning.
in_order_of <- function(model, moments, object, call) {
  variables <- model_variables(model, object$kinds, call)
  used <- variables$all
  ordinal <- variables$exogenous[object$kinds[variables$exogenous] == "ordinal"]
  if (length(ordinal)) {
    warn_of_ordinal_predictors(ordinal, call)
  }

  # WLS.V and NACOV have a row for each entry on or below the diagonal.
  lower <- lower.tri(moments$sample.cov, diag = TRUE)
  place <- array(cumsum(lower) * lower, dim(lower), dimnames(moments$sample.cov))
  place <- pmax(place, t(place))[used, used, drop = FALSE]
  entries <- place[lower.tri(place, diag = TRUE)]

  # Rows that have only other columns must not count toward N, which the RMSEA is divided by.
  may_count_others <- length(used) < length(object$kinds) && all(diag(object$counts)[used] < object$n)
  n <- if (may_count_others) statistics_of(object, used, character(), call)[[1]]$n else object$n
  share <- n / moments$sample.nobs
  list(
    sample.cov = moments$sample.cov[used, used, drop = FALSE],
    WLS.V = moments$WLS.V[entries, entries, drop = FALSE] / share,
    NACOV = moments$NACOV[entries, entries, drop = FALSE] * share, sample.nobs = n
  )
}

# Without a model, the sorting has to wait until lavaan has one. do.call() runs this for lavaan's `data`, which is the
# first argument that it reads, and which stays NULL.
order_inside_lavaan <- function(object) {
  depth <- Position(function(i) identical(sys.function(i), lavaan::lavaan), seq_len(sys.nframe()), right = TRUE)
  if (is.na(depth)) {
    refuse("This function needs the arguments in the order of its model. Use lavaan_args(object, model).", NULL)
  }
  given <- sys.frame(depth)
  ours <- c("sample.cov", "WLS.V", "NACOV", "sample.nobs")
  theirs <- if (exists("sample_cov", given, inherits = FALSE)) tolower(chartr(".", "_", ours)) else ours
  moments <- in_order_of(given$model, stats::setNames(mget(theirs, given), ours), object, NULL)
  list2env(stats::setNames(moments, theirs), given)
  NULL
}
