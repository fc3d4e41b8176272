lavaan_scores <- function(fit, newdata = NULL, method = "EBM") {
  call <- sys.call()
  fit <- one_fit(fit, call)
  kept <- fit@call$m[[2]]
  new <- if (is.null(newdata)) list(rows = kept$rows) else new_rows(newdata, kept, call)
  rows <- new$rows
  labels <- if (is.null(kept$by)) rep("", nrow(rows)) else rows[[kept$by]]
  groups <- if (is.null(kept$by)) "" else names(kept$groups)
  is_scored <- labels %in% groups & !is_empty_row(rows[kept$groups[[1]]$variables])
  is_scored[new$lacking] <- FALSE

  padding <- every_level(kept)
  given <- rbind(rows[is_scored, , drop = FALSE], padding)
  # lavaan's warnings are those of data that a model is to be fitted to, such as that there are few rows.
  found <- suppressWarnings(lavaan::lavPredict(fit, given, method = method))
  found <- if (is.list(found)) found else list(found)
  scores <- matrix(NA_real_, nrow(rows), ncol(found[[1]]), dimnames = list(NULL, colnames(found[[1]])))
  for (g in seq_along(groups)) {
    own <- which(is_scored & labels == groups[g])
    scores[own, ] <- found[[g]][seq_along(own), ]
  }
  scores
}

one_fit <- function(fit, call) {
  fits <- if (inherits(fit, "efaList")) Filter(isS4, unclass(fit)) else list(fit)
  if (length(fits) > 1) {
    refuse(sprintf("`fit` holds several solutions. Choose one, as in fit$%s.", names(fits)[1]), call)
  }
  if (!inherits(fits[[1]], "lavaan") || !identical(fits[[1]]@call[[1]], quote(polyserial::lavaan_fit))) {
    refuse("`fit` must be a result of lavaan_fit().", call)
  }
  if (is.null(fits[[1]]@call$m[[2]]$rows)) {
    refuse("`fit` was saved without the way to read its rows. Renew it with update(fit).", call)
  }
  fits[[1]]
}

# lavaan numbers an item's levels by those that it finds, and refuses a constant column. These rows give it all.
every_level <- function(kept) {
  count <- max(2, lengths(kept$groups[[1]]$levels))
  parts <- if (is.null(kept$by)) list(kept$rows) else split(kept$rows, kept$rows[[kept$by]])
  do.call(rbind, lapply(parts, function(rows) {
    list2DF(lapply(rows, function(column) rep(unique(column[!is.na(column)]), length.out = count)))
  }))
}

# `newdata` as lavaan saw the matrix's own rows, and which of its rows lack a predictor.
new_rows <- function(newdata, kept, call) {
  matrices <- matrices_of(kept$m, call)
  m <- matrices[[1]]
  first <- kept$groups[[1]]
  columns <- read_as_matrix(newdata, m, kept$columns, kept$by, names(matrices), call)
  labels <- if (!is.null(kept$by)) names(matrices)[columns[[kept$by]] + 1]
  values <- matrix(unlist(columns[kept$columns]), ncol = length(kept$columns))
  for (g in seq_along(kept$groups)) {
    own <- if (is.null(labels)) seq_len(nrow(values)) else which(labels == names(kept$groups)[g])
    of_group <- if (is.null(labels)) m else matrices[[names(kept$groups)[g]]]
    for (j in seq_along(kept$columns)) {
      values[own, j] <- as_modelled(values[own, j], kept$columns[j], of_group, kept$groups[[g]], j, call)
    }
  }
  rows <- as_lavaan_data(values, first)
  rows[kept$by] <- list(labels)
  list(rows = rows, lacking = rowSums(is.na(values[, -seq_along(first$variables), drop = FALSE])) > 0)
}

# The engine reads each column by the matrix's levels and missing codes, as numbers or as levels from 0.
read_as_matrix <- function(newdata, m, names, by, groups, call) {
  if (!any(is.matrix(newdata), is.list(newdata) & length(names(newdata)) > 0)) {
    refuse("`newdata` must be a data frame with the model's columns.", call)
  }
  # Groups by several columns are named after all of them.
  parts <- if (!is.null(by) && !by %in% names(newdata)) strsplit(by, ", ", fixed = TRUE)[[1]] else by
  lacking <- setdiff(c(names, parts), names(as_table(newdata, NULL, NULL, call)$data))
  if (length(lacking)) {
    refuse(paste0("`newdata` lacks ", toString(sQuote(lacking, FALSE)), "."), call)
  }
  table <- as_table(newdata, parts, NULL, call)
  wanted <- c(names, by)
  if (!NROW(table$data[[1]])) {
    return(sapply(wanted, function(name) numeric(), simplify = FALSE))
  }
  reply <- ask(
    m, "new_rows", data = table$columns[match(c(names, parts), names(table$data))], names = as_utf8(c(names, parts)),
    by = if (length(parts) > 1) as_utf8(parts),
    groups = as_utf8(if (!is.null(by)) groups), na = m[["kept"]][["rules"]][["na"]], call = call
  )
  stats::setNames(reply$columns, wanted)
}

# From the matrix's levels or numbers to the model's, which are those of the rows that it used, after the transform.
as_modelled <- function(values, name, m, group, j, call) {
  if (j <= length(group$levels) && length(group$levels[[j]])) {
    # A level that only screened rows had counts as its nearest neighbour.
    used <- match(as_utf8(group$levels[[j]]), as_utf8(m$levels[[name]])) - 1
    return(findInterval(values, (used[-1] + used[-length(used)]) / 2))
  }
  if (m$kinds[[name]] != "continuous" || m$transform == "none") {
    return(values)
  }
  if (m$transform == "normal-scores") {
    raw <- m$kept$columns[[match(name, m$names)]]
    if (is.null(raw)) {
      refuse("The matrix was saved without its ranks. Fit it again, and then the model.", call)
    }
    return(stats::approx(raw, group$values[, j], values, rule = 2, ties = mean)$y)
  }
  if (any(values <= 0, na.rm = TRUE)) {
    refuse(sprintf("'%s' is not above 0 in every row of `newdata`, and the matrix took its logarithm.", name), call)
  }
  log(values)
}
