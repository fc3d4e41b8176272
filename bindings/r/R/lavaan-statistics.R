# How a model's statistics get into lavaan, and the check that it understood them. Each of `groups` is the engine's
# record of one group's statistics.

fit_to_statistics <- function(fun, groups, options, stored_call, call) {
  groups <- unname(groups)
  first <- groups[[1]]
  is_conditional <- length(first$predictors) > 0
  has_means <- is_categorical(first) || is_conditional || !isFALSE(options[["meanstructure"]])
  expected <- lapply(groups, function(group) {
    own <- as_lavaan_orders(group, has_means)
    c(own, list(weights = weights_for(own, options$estimator, call)))
  })
  options[c("conditional.x", "fixed.x")] <- is_conditional
  options$meanstructure <- has_means
  options$missing <- "pairwise"
  options$ordered <- if (is_categorical(first)) names(Filter(length, first$levels)) else FALSE
  slot_name <- grep("^slot_?sample_?stats$", names(formals(lavaan::lavaan)), ignore.case = TRUE, value = TRUE)
  options[[c(slot_name, "slotSampleStats")[1]]] <- statistics_slot(groups, expected, has_means)

  # These warnings are about choices that were made here, and not by the user.
  fit <- withCallingHandlers(call_lavaan(fun, options), warning = function(condition) {
    text <- gsub("\\s+", " ", conditionMessage(condition))
    if (grepl("cases are empty|recommended for continuous|thresholds are defined for exogenous", text)) {
      invokeRestart("muffleWarning")
    }
  })
  finish <- function(one) {
    if (inherits(one, "lavaan")) {
      check_understood(one, groups, expected, call)
      # A row may stand for several observations, and update() must come back here.
      one@Data@nobs <- one@SampleStats@nobs
      one@call <- stored_call
      one@Data@X <- lapply(one@Data@X, with_empty_rows_marked)
    }
    one
  }
  if (isS4(fit)) finish(fit) else replace(fit, seq_along(fit), lapply(fit, finish))
}

# Calls lavaan on names and not on values, so that its messages do not spell out whole matrices.
call_lavaan <- function(fun, arguments) {
  symbols <- sapply(names(arguments), as.name, simplify = FALSE)
  eval(as.call(c(as.name(fun), symbols)), list2env(arguments, parent = asNamespace("lavaan")))
}

is_categorical <- function(group) {
  any(group$statistics$kind == "threshold")
}

# The statistics as lavaan lines them up, with N times their covariance. Beside thresholds it takes minus each mean.
# Without any, it takes each variable's slopes after its mean, and the variances among the covariances.
as_lavaan_orders <- function(group, has_means) {
  table <- group$statistics
  sign <- ifelse(table$kind == "mean" & is_categorical(group), -1, 1)
  at <- seq_along(sign)
  if (!is_categorical(group)) {
    is_second_order <- table$kind %in% c("variance", "covariance")
    at <- order(is_second_order, match(table$variable, group$variables), table$kind == "covariance")
    at <- at[has_means | table$kind[at] != "mean"]
  }
  list(
    values = stats::setNames(sign * table$estimate, table$name)[at],
    gamma = (group$n * outer(sign, sign) * group$covariance)[at, at, drop = FALSE],
    # The variance of a dummy that splits the rows in half does not vary at all, and would get an infinite weight.
    least_spread = ifelse(table$kind == "variance", 0.01 * table$estimate^2, 0)[at]
  )
}

weights_for <- function(statistics, estimator, call) {
  if (estimator == "WLS") {
    return(tryCatch(solve(statistics$gamma), error = function(condition) {
      refuse("The covariance of the statistics has no inverse, which WLS needs. Leave out `estimator`.", call)
    }))
  }
  spread <- pmax(diag(statistics$gamma), statistics$least_spread)
  diag(if (startsWith(estimator, "ULS")) 1 else 1 / spread, length(spread))
}

# The same statistics in lavaan's matrices and vectors.
as_moments <- function(group) {
  table <- group$statistics
  variables <- group$variables
  of_kind <- function(...) table[table$kind %in% c(...), ]

  spread <- of_kind("variance", "covariance")
  covariance <- diag(length(variables))
  dimnames(covariance) <- list(variables, variables)
  covariance[cbind(spread$variable, spread$other)] <- spread$estimate
  covariance[cbind(spread$other, spread$variable)] <- spread$estimate
  means <- stats::setNames(numeric(length(variables)), variables)
  means[of_kind("mean")$variable] <- of_kind("mean")$estimate

  margins <- of_kind("threshold", "mean")
  is_threshold <- margins$kind == "threshold"
  list(
    covariance = covariance, means = means, margins = margins$estimate,
    owners = stats::setNames(
      match(margins$variable, variables) * is_threshold, ifelse(is_threshold, margins$name, margins$variable)
    ),
    slopes = matrix(of_kind("slope")$estimate, length(variables), dimnames = list(variables, group$predictors))
  )
}

# Versions of lavaan differ in whether `sample.th` has a place for each continuous variable, and in the sign of
# `sample.mean` beside thresholds. The likeliest way comes first.
lavaan_conventions <- function() {
  ways <- list(
    list(has_places = TRUE, sign = 1), list(has_places = TRUE, sign = -1), list(has_places = FALSE, sign = -1)
  )
  if (utils::packageVersion("lavaan") >= "0.7") ways else rev(ways)
}

moment_arguments <- function(groups, convention, has_means) {
  moments <- lapply(groups, as_moments)
  each <- function(part) lapply(moments, `[[`, part)
  covariances <- each("covariance")
  if (length(groups[[1]]$predictors)) {
    covariances <- structure(
      covariances, res.slopes = each("slopes"), cov.x = lapply(groups, `[[`, "predictor_covariance"),
      mean.x = lapply(groups, `[[`, "predictor_means")
    )
  }
  arguments <- list(sample.cov = covariances, sample.nobs = unlist(lapply(groups, `[[`, "n")))
  if (!is_categorical(groups[[1]])) {
    return(c(arguments, list(sample.mean = if (has_means) each("means"), ordered = FALSE)))
  }
  margins <- lapply(moments, function(own) own$margins[convention$has_places | own$owners > 0])
  c(arguments, list(
    sample.mean = lapply(each("means"), `*`, convention$sign), sample.th = structure(margins, th.idx = each("owners"))
  ))
}

# lavaan's `slotSampleStats`. It comes from a model that is never fitted, and only names the variables in their order.
statistics_slot <- function(groups, expected, has_means) {
  names <- c(groups[[1]]$variables, groups[[1]]$predictors)
  aliases <- stats::setNames(paste0("v", seq_along(names)), names)
  groups <- lapply(groups, with_aliases, aliases)
  first <- groups[[1]]
  has_predictors <- length(first$predictors) > 0
  model <- paste(
    first$variables, if (has_predictors) "~" else "~~",
    if (has_predictors) paste(first$predictors, collapse = " + ") else first$variables
  )
  for (convention in lavaan_conventions()) {
    slot <- suppressWarnings(call_lavaan("sem", c(moment_arguments(groups, convention, has_means), list(
      model = paste(model, collapse = "\n"), NACOV = lapply(expected, `[[`, "gamma"),
      WLS.V = lapply(expected, `[[`, "weights"), estimator = "DWLS", conditional.x = has_predictors,
      sample.cov.rescale = FALSE, do.fit = FALSE, start = "simple", h1 = FALSE, baseline = FALSE, implied = FALSE
    ))))@SampleStats
    if (is_same(slot@WLS.obs[[1]], expected[[1]]$values)) {
      break
    }
  }

  # Residuals and starting values read the means themselves, and not with their signs turned.
  means <- lapply(groups, function(group) unname(as_moments(group)$means))
  if (has_predictors) slot@res.int <- means else slot@mean <- means
  without_aliases(slot, aliases)
}

is_same <- function(found, expected) {
  length(found) == length(expected) && isTRUE(all(abs(found - expected) <= 1e-9 * abs(expected)))
}

check_understood <- function(fit, groups, expected, call) {
  inspect <- function(what) lavaan::lavInspect(fit, what, drop.list.single.group = FALSE)
  found <- list(values = inspect("wls.obs"), gamma = inspect("gamma"), weights = inspect("wls.v"))
  for (g in seq_along(groups)) {
    values <- expected[[g]]$values
    seen <- found$values[[g]]
    if (!is_categorical(groups[[g]]) && length(groups[[g]]$predictors)) {
      # Here lavaan's labels run across the variables, and its values along each. Its matrices are labelled rightly.
      names(seen) <- labels_by_variable(inspect("sampstat")[[g]], names(seen))
    }
    is_read <- vapply(seq_along(values), function(i) {
      identical(names(seen)[i], names(values)[i]) && is_same(seen[i], values[i])
    }, NA)
    fault <- c(
      if (!all(is_read)) paste("the statistic", names(values)[!is_read][1]),
      if (length(seen) != length(values)) "which statistics there are",
      if (!is_same(found$gamma[[g]], expected[[g]]$gamma)) "their covariance",
      if (!is_same(found$weights[[g]], expected[[g]]$weights)) "their weights",
      if (!is_same(fit@SampleStats@nobs[[g]], groups[[g]]$n)) "the number of rows"
    )
    if (length(fault)) {
      refuse(paste0(
        "lavaan ", utils::packageVersion("lavaan"), " did not take ", fault[1], " as it was given, so its results ",
        "would be wrong. Leave out any lavaan option that changes the sample statistics. If that does not help, use ",
        "lavaan 0.6-14 to 0.7-2, or update polyserial."
      ), call)
    }
  }
}

labels_by_variable <- function(moments, labels) {
  along_each <- t(outer(rownames(moments$res.slopes), c("1", colnames(moments$res.slopes)), paste, sep = "~"))
  c(along_each, labels[-seq_along(along_each)])
}
