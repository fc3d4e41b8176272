# What the methods of several kinds of result share.

no_further_arguments <- function(...) {
  # Other packages pass `complete` to every coef() and vcov(), and no parameter here is ever left out.
  unknown <- setdiff(if (is.null(...names())) rep("", ...length()) else ...names(), "complete")
  if (length(unknown)) {
    refuse(sprintf("`%s` is not an argument of this method.", if (nzchar(unknown[1])) unknown[1] else "..."), NULL)
  }
}

# Labelled levels can share a label, and R finds a parameter by its name.
named_thresholds <- function(thresholds, levels, prefix = "") {
  names <- paste0(prefix, levels[-length(levels)], "|", levels[-1], recycle0 = TRUE)
  stats::setNames(thresholds, make.unique(names))
}

threshold_columns <- function(thresholds, prefix) {
  matrix(thresholds, 1, length(thresholds), dimnames = list(NULL, sprintf("%s%d", prefix, seq_along(thresholds))))
}

one_row <- function(fit, tuning, figures, thresholds) {
  copied(data.frame(
    fit[c("estimator", tuning, "status", "n", "n_dropped", "rho", "se")], ci_lower = fit$ci[1], ci_upper = fit$ci[2],
    fit[c("p_value", figures)], thresholds, warning_codes = codes_text(fit)
  ))
}

named_covariance <- function(covariance, names) {
  matrix(if (is.null(covariance)) NA_real_ else covariance, length(names), length(names), dimnames = list(names, names))
}

checked_level <- function(level) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    refuse("`level` must be one number between 0 and 1, such as 0.95.", NULL)
  }
  level
}

at_level <- function(object, operation, level, ...) {
  if (checked_level(level) == object$confidence) object else run_again(object, operation, confidence = level, ...)
}

named_ends <- function(lower, upper, names, level) {
  percent <- format(100 * c(1 - level, 1 + level) / 2, trim = TRUE, scientific = FALSE, digits = 3)
  matrix(c(lower, upper), ncol = 2, dimnames = list(names, paste(percent, "%")))
}

chosen_rows <- function(ends, parm) {
  if (missing(parm)) {
    return(ends)
  }
  if (!all(parm %in% if (is.numeric(parm)) seq_len(nrow(ends)) else rownames(ends))) {
    refuse("`parm` must hold names or positions of the parameters that coef() lists.", NULL)
  }
  ends[parm, , drop = FALSE]
}

codes_text <- function(result) {
  paste(unique(result$warning_codes), collapse = " ")
}

order_text <- function(levels, source) {
  doubt <- c(guess = " (a guess)", alphabet = " (by the alphabet)")[c(source, "")[1]]
  paste0(joined(levels, " < "), if (!is.na(doubt)) doubt)
}

figure <- function(value, digits) {
  ifelse(is.na(value), "NA", formatC(value, digits = digits, format = "f"))
}

p_text <- function(p) {
  if (isTRUE(p < 1e-4)) "p < 0.0001" else paste("p =", figure(p, 4))
}

estimator_text <- function(result) {
  tuning <- unlist(result[intersect(c("alpha", "c"), names(result))])
  if (identical(result[["limit"]], "auto")) {
    tuning[["c"]] <- "auto"
  }
  switch(result[["estimator"]],
    "ml" = "maximum likelihood",
    "two-step" = "two-step",
    paste0("robust, ", paste(names(tuning), "=", tuning, collapse = ", "))
  )
}

print_title <- function(title, result) {
  transform <- result[["transform"]]
  say(title, " (", estimator_text(result), if (isTRUE(transform != "none")) paste("; transform:", transform), ")")
}

print_heading <- function(title, fit) {
  print_title(title, fit)
  say(
    format(fit$n, scientific = FALSE), " rows used", sprintf(" (clusters: %d)", fit$n_clusters), ", ", fit$n_dropped,
    " dropped for missing values. Status: ", fit$status
  )
}

print_rho <- function(fit, digits) {
  if (is.na(fit$se)) {
    say("rho = ", figure(fit$rho, digits))
  } else {
    say(
      "rho = ", figure(fit$rho, digits), " (se ", figure(fit$se, digits), "), ", 100 * fit$confidence, "% interval [",
      paste(figure(fit$ci, digits), collapse = ", "), "], ", p_text(fit$p_value)
    )
  }
}

print_warnings <- function(result) {
  for (i in which(!duplicated(result$warnings))) {
    say("Warning (", result$warning_codes[i], "): ", result$warnings[i])
  }
}
