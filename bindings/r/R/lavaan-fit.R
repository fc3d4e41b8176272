lavaan_fit <- function(m, model = NULL, fun = "cfa", ...) {
  call <- sys.call()
  first <- matrices_of(m, call)[[1]]
  fun <- lavaan_function(fun, call)
  by <- if (!inherits(m, "mixed_cor")) attr(m, "by")
  options <- lavaan_options(list(...), by, call)
  roles <- if (fun == "efa") {
    list(variables = efa_variables(c(model, options[["ov.names"]]), first$kinds, call), predictors = character())
  } else {
    model_roles(model, first, options, call)
  }
  check_ordered(options[["ordered"]], first$kinds[roles$variables], call)
  groups <- statistics_of(m, roles$variables, roles$predictors, options[["missing"]], call, repair = TRUE)
  aliases <- if (fun == "efa") efa_aliases(roles$variables)
  if (fun == "efa") {
    groups <- lapply(groups, with_aliases, aliases)
    options$ov.names <- unname(aliases)
  }
  options$model <- roles$model
  options$data <- lavaan_rows(groups, by, keeps_places = is.null(first$group) || !is.null(by))
  if (!is.null(by)) {
    options$group <- by
    options$group.label <- group_labels(options[["group.label"]], options$data[[by]], call)
    groups <- groups[options$group.label]
  }

  # A dummy's variance follows from its mean, so lavaan would doubt that a sound model is identified.
  if ("covariate" %in% first$kinds[roles$variables] && is.null(options[["check.vcov"]])) {
    options$check.vcov <- FALSE
  }
  for_scores <- c("variables", "levels", "predictors", "predictor_means", "values")
  kept <- list(rows = options$data, groups = lapply(groups, `[`, for_scores))
  restored <- aliases[aliases != names(aliases) & !is_factor_name(names(aliases))]
  restore <- function(value) if (length(restored)) without_aliases(value, restored) else value
  kept <- c(restore(kept), list(m = m, by = by, columns = c(roles$variables, roles$predictors)))
  restore(fit_to_statistics(fun, groups, options, call_for_update(kept, model, fun, list(...)), call))
}

# lavaan's update() sees only global variables, so the call carries its own values. An environment keeps it short, and
# holds what lavaan_scores() needs.
call_for_update <- function(kept, model, fun, options) {
  is_syntax <- is.character(model) && fun != "efa"
  as.call(c(
    quote(polyserial::lavaan_fit), m = call("$", list2env(kept, parent = emptyenv()), quote(m)),
    list(model = if (is_syntax) paste(model, collapse = "\n") else model, fun = fun), options
  ))
}

lavaan_function <- function(fun, call) {
  if (!requireNamespace("lavaan", quietly = TRUE)) {
    refuse("This needs the package lavaan. Get it with install.packages(\"lavaan\").", call)
  }
  offered <- c("cfa", "sem", "growth", "efa")
  chosen <- Find(function(name) identical(fun, name) || identical(fun, getExportedValue("lavaan", name)), offered)
  if (is.null(chosen)) {
    refuse("`fun` must be \"cfa\", \"sem\", \"growth\" or \"efa\".", call)
  }
  chosen
}

# Each reason, with the lavaan arguments that it rules out.
refused_options <- list(
  "The statistics come from `m`" = c(
    "data", "sample.cov", "sample.mean", "sample.th", "sample.nobs", "NACOV", "WLS.V", "slotData", "slotSampleStats",
    "slotOptions", "slot.data", "slot.sample.stats", "slot.options"
  ),
  "Give it to mixed_cor(), as `cluster`" = "cluster",
  "Give it to mixed_cor(), as `sampling_weights`" = "sampling.weights",
  "Give it to mixed_cor(), as `by`" = "group",
  "Impute the missing values, and give mixed_cor() the imputed data sets" = c("missing", "aux"),
  "It would change how lavaan estimates the statistics, and they come from `m`" = c(
    "std.ov", "correlation", "ridge", "zero.add", "zero.keep.margins", "sample.cov.rescale", "sample.cov.robust",
    "group.w.free", "gamma.unbiased"
  ),
  "lavaan would resample the rows with its own estimator, and not with that of `m`" = "bootstrap"
)

lavaan_options <- function(options, by, call) {
  if (sum(nzchar(names(options))) < length(options)) {
    refuse("Each further argument for lavaan needs its name, as in `std.lv = TRUE`.", call)
  }
  # lavaan 0.7 writes an underscore for the dot, and all versions take the dot.
  names(options) <- chartr("_", ".", names(options))
  is_moot <- function(name, value) {
    if (name == "group") identical(value, by) else is.null(value) || isFALSE(value)
  }
  missing <- if (isTRUE(options[["missing"]] %in% c("pairwise", "check"))) options["missing"]
  options[names(missing)] <- NULL
  for (reason in names(refused_options)) {
    for (name in names(options)[tolower(names(options)) %in% tolower(refused_options[[reason]])]) {
      if (!is_moot(name, options[[name]])) {
        refuse(sprintf("`%s` cannot be used here. %s.", name, reason), call)
      }
      options[[name]] <- NULL
    }
  }
  with_inference(c(options, missing), call)
}

# lavaan's users give `ordered` out of habit. It may only repeat what the matrix has settled.
check_ordered <- function(ordered, kinds, call) {
  named <- if (is.logical(ordered)) names(kinds)[ordered] else intersect(ordered, names(kinds))
  if (!is.null(ordered) && !setequal(named, names(kinds)[kinds == "ordinal"])) {
    refuse("`ordered` differs from the kinds in `m`. Leave it out, and use `ordinal` or `continuous` there.", call)
  }
}

with_inference <- function(options, call) {
  choose <- function(name, offered, reason) {
    chosen <- if (is.null(options[[name]])) offered[1] else options[[name]]
    at <- match(tolower(chosen), tolower(offered))
    if (anyNA(at) || !length(at)) {
      refuse(sprintf("`%s` must be one of %s, because %s.", name, toString(dQuote(offered, FALSE)), reason), call)
    }
    offered[at]
  }
  tests <- c(WLSMV = "scaled.shifted", WLSM = "satorra.bentler", WLSMVS = "mean.var.adjusted")
  unweighted <- stats::setNames(tests, sub("W", "U", names(tests)))
  tests <- c(tests, unweighted, DWLS = "scaled.shifted", ULS = "scaled.shifted", WLS = "standard")
  options$estimator <- choose("estimator", names(tests), "only least squares fits a model to statistics")
  reason <- "the others would not use the covariance of the statistics"
  options$se <- choose("se", c("robust.sem", "robust", "none", if (options$estimator == "WLS") "standard"), reason)
  sound_tests <- c(tests[[options$estimator]], tests[1:3], "browne.residual.adf", "none")
  options$test <- choose("test", unique(sound_tests), reason)
  options
}

# As lavaan does, this fills in all variables where none are named. A covariate is no indicator.
efa_variables <- function(named, kinds, call) {
  if (!is.null(named) && (!is.character(named) || any(grepl("~", named, fixed = TRUE)))) {
    refuse("With `fun = \"efa\"`, `model` is left out or holds the names of the variables.", call)
  }
  known_variables(if (is.null(named)) names(kinds)[kinds != "covariate"] else unique(named), kinds, call)
}

known_variables <- function(used, kinds, call) {
  unknown <- setdiff(used, names(kinds))
  if (length(unknown)) {
    products <- if (any(grepl(":", unknown, fixed = TRUE))) " Make a product a column of its own, and a covariate."
    refuse(paste0("`model` has variables that the matrix lacks: ", toString(unknown), ".", products), call)
  }
  used
}

# The model's observed variables in lavaan's order; those of them that only predict; those that would, but for a
# covariance; and those that it gives thresholds.
model_variables <- function(model, kinds, call) {
  if (!is.character(model) && !is.list(model) && !inherits(model, "lavaan")) {
    refuse("`model` must be lavaan's syntax in quotes, or a parameter table.", call)
  }
  table <- if (is.character(model)) lavaan::lavParseModelString(model) else model
  table <- if (isS4(table)) lavaan::parTable(table) else table
  if (any(table$op == ":" & tolower(table$lhs) == "level") || length(unique(table$level)) > 2) {
    refuse("A model of two levels needs statistics of each. Fit one level, with `cluster` in mixed_cor().", call)
  }
  used <- known_variables(lavaan::lavNames(table, "ov"), kinds, call)
  named <- c(table$lhs, table$rhs)
  blocks <- rep(table$block, 2)[named %in% used]
  if (length(blocks) && any(lengths(lapply(split(named[named %in% used], blocks), unique)) < length(used))) {
    refuse("Each group's part of `model` must name the same observed variables.", call)
  }
  exogenous <- lavaan::lavNames(table, "ov.x")
  outcomes <- c(table$lhs[table$op == "~"], table$rhs[table$op == "=~"])
  covarying <- setdiff(intersect(table$rhs[table$op == "~"], used), c(outcomes, exogenous))
  list(all = used, exogenous = exogenous, covarying = covarying, cut = table$lhs[table$op == "|"])
}

# An ordinal predictor that is not conditioned on stands for the normal variable behind it.
check_modelled_predictors <- function(modelled, dummies, kinds, call) {
  unconditioned <- intersect(modelled, dummies)
  if (length(unconditioned)) {
    refuse(paste0(
      "A dummy that is not conditioned on must be a covariate: use mixed_cor(..., covariates = ",
      deparse1(unconditioned), "). Or, to predict from a normal variable behind it, give it a threshold in `model`."
    ), call)
  }
  ordinal <- modelled[kinds[modelled] == "ordinal"]
  if (length(ordinal)) {
    text <- paste0(
      "The model predicts from the normal variable behind ", toString(sQuote(ordinal, FALSE)), ", as suits a rating. ",
      "For a count or a dose, predict from the observed values with mixed_cor(..., covariates = ", deparse1(ordinal),
      ")."
    )
    signal_warnings(list(warnings = text, warning_codes = "ordinal_predictor"), call)
  }
}

# Splits the variables into those that are modelled and the predictors that are held fixed.
model_roles <- function(model, matrix, options, call) {
  kinds <- matrix$kinds
  used <- model_variables(model, kinds, call)
  exogenous <- used$exogenous
  asked <- unlist(options[c("conditional.x", "fixed.x")])
  # Two levels are a dummy, which is an observed 0 or 1. A threshold in the model asks for the normal variable.
  dummies <- setdiff(names(kinds)[kinds == "ordinal" & lengths(matrix$levels) == 2], used$cut)
  ordinal <- setdiff(exogenous[kinds[exogenous] == "ordinal"], dummies)
  if (any(asked) && any(length(ordinal) > 0, !asked)) {
    refuse(
      "Predictors are fixed only as numbers that are conditioned on. Leave out `fixed.x` and `conditional.x`.", call
    )
  }
  modelled <- c(used$covarying, ordinal, if (!all(asked)) exogenous)
  check_modelled_predictors(setdiff(modelled, used$cut), dummies, kinds, call)
  if (length(ordinal)) {
    return(roles_beside_ordinal(ordinal, any(exogenous %in% dummies), used, model, kinds, call))
  }

  # lavaan conditions on the predictors of ordinal variables. A robust fit does on covariates too, since the other
  # variables can be normal only given them.
  by_default <- any(kinds[used$all] == "ordinal", matrix$estimator == "robust" & kinds[exogenous] == "covariate")
  predictors <- if (all(asked) && (by_default || any(asked))) exogenous else character()
  list(model = model, variables = setdiff(used$all, predictors), predictors = predictors)
}

# lavaan gives an ordinal predictor thresholds only once the model names one, and then relates it to no other predictor.
# So it is correlated with the others; or regressed on them, where a dummy has to be conditioned on.
roles_beside_ordinal <- function(ordinal, has_dummy, used, model, kinds, call) {
  if (!is.character(model)) {
    refuse("A model with an ordinal predictor must be given as lavaan's syntax, and not as a table.", call)
  }
  modelled <- if (has_dummy) ordinal else used$exogenous
  pairs <- outer(modelled, modelled, paste, sep = " ~~ ")
  slopes <- outer(ordinal, setdiff(used$exogenous, modelled), paste, sep = " ~ ")
  thresholds <- sprintf("%s | t1", setdiff(ordinal, used$cut))
  model <- paste(c(model, thresholds, pairs[upper.tri(pairs)], slopes), collapse = "\n")
  used <- model_variables(model, kinds, call)
  predictors <- setdiff(used$exogenous, modelled)
  list(model = model, variables = setdiff(used$all, predictors), predictors = predictors)
}

# As in lavaan, the group that comes first in the data is the reference.
group_labels <- function(chosen, column, call) {
  present <- unique(column[!is.na(column)])
  if (!all(chosen %in% present) || anyDuplicated(chosen)) {
    refuse(sprintf("`group.label` must name each group once, from %s.", toString(dQuote(present, FALSE))), call)
  }
  if (is.null(chosen)) present else as.character(chosen)
}
