# What the methods of several kinds of result share.

no_further_arguments <- function(...) {
  # Other packages pass `complete` to every coef() and vcov(), and no parameter here is ever left out.
  unknown <- setdiff(if (is.null(...names())) rep("", ...length()) else ...names(), "complete")
  if (length(unknown)) {
    refuse(sprintf("`%s` is not an argument of this method.", if (nzchar(unknown[1])) unknown[1] else "..."), NULL)
  }
}

named_thresholds <- function(thresholds, levels, prefix = "") {
  stats::setNames(thresholds, sprintf("%s%s|%s", prefix, levels[-length(levels)], levels[-1]))
}

threshold_columns <- function(thresholds, prefix) {
  matrix(thresholds, 1, length(thresholds), dimnames = list(NULL, sprintf("%s%d", prefix, seq_along(thresholds))))
}

named_covariance <- function(covariance, names) {
  matrix(if (is.null(covariance)) NA_real_ else covariance, length(names), length(names), dimnames = list(names, names))
}

coefficient_table <- function(object) {
  cbind(estimate = coef(object), se = sqrt(diag(vcov(object))))
}

checked_level <- function(level) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    refuse("`level` must be one number between 0 and 1, such as 0.95.", NULL)
  }
  level
}

# The engine gives rho's interval, which is not symmetric. The other parameters get Wald's.
intervals_with_rho <- function(object, operation, parm, level) {
  ends <- stats::confint.default(object, level = checked_level(level))
  ends["rho", ] <- if (level == object$confidence) object$ci else run_again(object, operation, confidence = level)$ci
  chosen_rows(ends, parm)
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

# Labels come from users' files, and must not steer the terminal.
say <- function(...) {
  writeLines(strwrap(gsub("[[:cntrl:]]", " ", paste0(...)), width = getOption("width"), exdent = 2))
}

figure <- function(value, digits) {
  ifelse(is.na(value), "NA", formatC(value, digits = digits, format = "f"))
}

p_text <- function(p) {
  if (isTRUE(p < 1e-4)) "p < 0.0001" else paste("p =", figure(p, 4))
}

estimator_text <- function(result) {
  tuning <- unlist(result[intersect(c("alpha", "c"), names(result))])
  switch(result[["estimator"]],
    "ml" = "maximum likelihood",
    "two-step" = "two-step",
    paste0("robust, ", paste(names(tuning), "=", tuning, collapse = ", "))
  )
}

print_heading <- function(title, fit) {
  transform <- fit[["transform"]]
  say(title, " (", estimator_text(fit), if (isTRUE(transform != "none")) paste("; transform:", transform), ")")
  say(
    format(fit$n, scientific = FALSE), " rows used", sprintf(" in %d clusters", fit$n_clusters), ", ", fit$n_dropped,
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
  for (i in seq_along(result$warnings)) {
    say("Warning (", result$warning_codes[i], "): ", result$warnings[i])
  }
}

# Calls a plotting function, with the user's graphical parameters in place of ours.
draw <- function(plotter, given, defaults) {
  do.call(plotter, c(defaults[setdiff(names(defaults), names(given))], given))
}

# From red at 0 to blue at 1.
weight_colours <- function(weights) {
  grDevices::colorRampPalette(c("#d7191c", "#b8b8c8", "#5b8fc0", "#2c6aa8"))(101)[1 + round(100 * pmin(weights, 1))]
}

margin_for <- function(labels) {
  min(2 + 0.5 * max(nchar(labels, "width")), 12)
}
