# A column's name never goes into syntax that is written here, where "a+c" would be two variables. lavaan gets a plain
# alias, and the name goes back into what it returns.

# One group's statistics under other names. `aliases` is named by the variables and predictors.
with_aliases <- function(group, aliases) {
  alias <- function(names) ifelse(names %in% names(aliases), aliases[names], "")
  table <- group$statistics
  other <- replace(table$other, is.na(table$other), "")
  sign <- substr(table$name, nchar(table$variable) + 1, nchar(table$name) - nchar(other))
  group$statistics[c("variable", "other")] <- list(alias(table$variable), alias(other))
  group$statistics$name <- paste0(alias(table$variable), sign, alias(other))
  group$variables <- names(group$levels) <- alias(group$variables)
  group$predictors <- names(group$predictor_means) <- as.character(alias(group$predictors))
  dimnames(group$predictor_covariance) <- rep(list(group$predictors), 2)
  group
}

# lavaan's efa() calls its factors f1, f2 and so on.
is_factor_name <- function(names) {
  grepl("^f[0-9]+$", names)
}

efa_aliases <- function(names) {
  is_plain <- grepl("^[A-Za-z][A-Za-z0-9._]*$", names, perl = TRUE) & names == make.names(names)
  is_odd <- !is_plain | is_factor_name(names)
  wanted <- ifelse(is_plain, paste0(names, "."), "column.")[is_odd]
  aliases <- replace(names, is_odd, utils::tail(make.unique(c(names[!is_odd], wanted)), sum(is_odd)))
  stats::setNames(aliases, names)
}

# Puts the names back, wherever an alias stands alone or before a threshold's number.
without_aliases <- function(value, aliases) {
  if (is.character(value)) {
    stem <- sub("[|]t[0-9]+$", "", value)
    at <- which(stem %in% aliases)
    value[at] <- paste0(names(aliases)[match(stem[at], aliases)], substring(value[at], nchar(stem[at]) + 1))
  } else if (typeof(value) == "list") {
    kept <- attributes(value)
    value <- `attributes<-`(lapply(unclass(value), without_aliases, aliases), kept)
  }
  # An S4 object's slots are its attributes.
  for (name in setdiff(names(attributes(value)), c("class", "levels", "row.names", "call"))) {
    attr(value, name) <- without_aliases(attr(value, name, exact = TRUE), aliases)
  }
  value
}
