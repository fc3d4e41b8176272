lavaan_args <- function(object, variables = object$names, repaired = FALSE) {
  call <- sys.call()
  if (!inherits(object, "mixed_cor")) {
    refuse("`object` must be a result of mixed_cor().", call)
  }
  if (!all(variables %in% object$names) || length(unique(variables)) < 2) {
    refuse("`variables` must name at least two columns of the matrix.", call)
  }
  if (!isTRUE(repaired) && !isFALSE(repaired)) {
    refuse("`repaired` must be TRUE or FALSE.", call)
  }

  # NACOV and WLS.V have a row for each entry on or below the diagonal.
  parts <- run_engine("lavaan", attr(object, "arguments"), call)
  kept <- object$names %in% variables
  entries <- outer(kept, kept, `&`)[lower.tri(object$correlation, diag = TRUE)]
  list(
    sample.cov = definite_correlation(object, kept, repaired, call), sample.nobs = object$n, estimator = "DWLS",
    WLS.V = diag(parts$weights[entries]), NACOV = parts$gamma[entries, entries],
    se = "robust.sem", test = "scaled.shifted", sample.cov.rescale = FALSE, check.vcov = FALSE, ov.order = "data"
  )
}

definite_correlation <- function(object, kept, repaired, call) {
  correlation <- object$correlation[kept, kept]
  if (is.null(object$repaired) || !inherits(try(chol(correlation), silent = TRUE), "try-error")) {
    return(correlation)
  }
  if (!repaired) {
    refuse(
      paste0(
        "The matrix is not positive definite, which lavaan requires. `repaired = TRUE` takes the nearest correlation ",
        "matrix instead, which changes no entry by more than ", format(object$largest_change, digits = 2), "."
      ),
      call
    )
  }
  object$repaired[kept, kept]
}
