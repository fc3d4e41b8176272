lavaan_args <- function(object, model = NULL, repaired = FALSE) {
  call <- sys.call()
  if (!inherits(object, "mixed_cor")) {
    refuse("`object` must be a result of mixed_cor().", call)
  }
  if (!isTRUE(repaired) && !isFALSE(repaired)) {
    refuse("`repaired` must be TRUE or FALSE.", call)
  }

  parts <- run_engine("lavaan", attr(object, "arguments"), call)
  moments <- list(sample.cov = object$correlation, WLS.V = diag(parts$weights), NACOV = parts$gamma)
  if (!is.null(model)) {
    moments <- in_order_of(model, moments, call)
  }
  if (!is.null(object$repaired) && inherits(try(chol(moments$sample.cov), silent = TRUE), "try-error")) {
    if (!repaired) {
      refuse(not_definite_text(object), call)
    }
    moments$sample.cov <- object$repaired[rownames(moments$sample.cov), rownames(moments$sample.cov)]
  }
  c(
    moments, sample.nobs = object$n, estimator = "DWLS", se = "robust.sem", test = "scaled.shifted",
    sample.cov.rescale = FALSE, check.vcov = FALSE, if (is.null(model)) list(data = as.call(list(order_inside_lavaan)))
  )
}

not_definite_text <- function(object) {
  paste0(
    "The matrix is not positive definite, which lavaan requires. `repaired = TRUE` takes the nearest correlation ",
    "matrix instead, which changes no entry by more than ", format(object$largest_change, digits = 2), "."
  )
}

# lavaan 0.6-14 sorts sample.cov as the model names the variables, even under ov.order = "data", and leaves WLS.V and
# NACOV as they are. Unless all three are in that order already, its results are wrong with no warning.
in_order_of <- function(model, moments, call) {
  if (!is.character(model) && !is.list(model) && !inherits(model, "lavaan")) {
    refuse("`model` must be lavaan's syntax in quotes, or a parameter table.", call)
  }
  used <- lavaan::lavNames(if (is.character(model)) lavaan::lavParseModelString(model) else model, "ov")
  unknown <- setdiff(used, rownames(moments$sample.cov))
  if (length(unknown)) {
    refuse(sprintf("`model` has variables that the matrix lacks: %s.", toString(unknown)), call)
  }

  # WLS.V and NACOV have a row for each entry on or below the diagonal.
  lower <- lower.tri(moments$sample.cov, diag = TRUE)
  place <- array(cumsum(lower) * lower, dim(lower), dimnames(moments$sample.cov))
  place <- pmax(place, t(place))[used, used, drop = FALSE]
  entries <- place[lower.tri(place, diag = TRUE)]
  list(
    sample.cov = moments$sample.cov[used, used, drop = FALSE], WLS.V = moments$WLS.V[entries, entries, drop = FALSE],
    NACOV = moments$NACOV[entries, entries, drop = FALSE]
  )
}

# Without a model, the sorting has to wait until lavaan has one. do.call() runs this for lavaan's `data`, which is the
# first argument that it reads, and which stays NULL.
order_inside_lavaan <- function() {
  depth <- Position(function(i) identical(sys.function(i), lavaan::lavaan), seq_len(sys.nframe()), right = TRUE)
  if (is.na(depth)) {
    refuse("This function needs the arguments in the order of its model. Use lavaan_args(object, model).", NULL)
  }
  given <- sys.frame(depth)
  list2env(in_order_of(given$model, mget(c("sample.cov", "WLS.V", "NACOV"), given), NULL), given)
  NULL
}
