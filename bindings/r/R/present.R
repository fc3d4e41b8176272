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

named_matrix <- function(entries, dimnames) {
  if (is.matrix(entries)) {
    return(`dimnames<-`(entries, dimnames))
  }
  matrix(if (is.null(entries)) NA_real_ else entries, length(dimnames[[1]]), length(dimnames[[2]]), dimnames = dimnames)
}

named_covariance <- function(covariance, names) {
  named_matrix(covariance, list(names, names))
}

checked_level <- function(level) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    refuse("`level` must be one number between 0 and 1, such as 0.95.", NULL)
  }
  level
}

rho_intervals <- function(object, level, names) {
  ends <- ask(object, "confint", confidence = checked_level(level))
  named_ends(ends$ci_lower, ends$ci_upper, names, level)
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

figure <- function(value, digits) {
  ifelse(is.na(value), "NA", formatC(value, digits = digits, format = "f"))
}

# The engine words a result. `table` prints its figures, between its heading and its warnings.
print_result <- function(x, kind, digits = 4, table = NULL) {
  lines <- ask(x, "describe", kind = kind, digits = digits)
  say(lines$above)
  force(table)
  say(lines$below)
  invisible(x)
}
