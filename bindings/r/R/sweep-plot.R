plot.polyserial_sweep <- function(x, measure = "bias", axis = x$axis, subset = TRUE, ...) {
  cells <- x$cells[eval(substitute(subset), x$cells, parent.frame()) %in% TRUE, ]
  errors <- grep("_mcse$", names(cells), value = TRUE)
  check_choice(measure, "measure", sub("_mcse$", "", errors))
  check_choice(axis, "axis", union(x$axis, c(x$data_factors, x$fit_factors)))
  cells <- cells[!is.na(cells[[measure]]) & !is.na(cells[[axis]]), ]
  if (!nrow(cells)) {
    refuse(sprintf("No cell has `%s`. Choose another measure or subset.", measure), NULL)
  }
  cells$series <- if (axis %in% x$fit_factors) factor_labels(cells, setdiff(x$fit_factors, axis)) else cells$method
  series <- unique(cells$series)
  panels <- split(cells, in_order(factor_labels(cells, setdiff(x$data_factors, axis))))
  if (length(panels) > 12) {
    refuse(sprintf("The plot would have %d panels, and 12 fit. Pick cells with `subset`.", length(panels)), NULL)
  }
  colours <- list(...)[["col"]]
  colours <- rep_len(if (is.null(colours)) series_colours(length(series)) else colours, length(series))

  key_columns <- max(1, min(length(series), floor(graphics::par("din")[1] / (0.6 + 0.09 * max(nchar(series))))))
  old <- graphics::par(
    mfrow = rev(grDevices::n2mfrow(length(panels))), mar = c(4, 4, 2.5, 1), mgp = c(2.4, 0.7, 0),
    oma = c(0, 0, 1 + 1.3 * ceiling(length(series) / key_columns), 0)
  )
  on.exit(graphics::par(old))
  guide <- switch(measure, coverage = cells$confidence[1], mean = , mean_se = , ci_length = , sd = NULL, 0)
  reach <- band_reach(cells, measure)
  limits <- range(cells[[measure]] - reach, cells[[measure]] + reach, guide)
  for (i in seq_along(panels)) {
    own <- panels[[i]]
    places <- draw_panel(own[[axis]], list(...), list(xlab = axis, ylab = measure, ylim = limits), names(panels)[i])
    graphics::abline(h = guide, lty = 2)
    for (rows in split(seq_along(places), own$series)) {
      draw_series(own[rows, ], places[rows], measure, colours[match(own$series[rows[1]], series)])
    }
  }
  graphics::par(fig = c(0, 1, 0, 1), oma = rep(0, 4), mar = rep(0, 4), new = TRUE)
  graphics::plot.new()
  graphics::legend("top", paste0(series, "    "), col = colours, lty = 1, pch = 19, ncol = key_columns, bty = "n")
  invisible(x)
}

check_choice <- function(value, name, choices) {
  if (!is.character(value) || length(value) != 1 || !value %in% choices) {
    refuse(sprintf("`%s` must be one of: %s.", name, joined(choices)), NULL)
  }
}

in_order <- function(labels) {
  factor(labels, unique(labels))
}

# Names each cell by those of the factors that vary.
factor_labels <- function(cells, factors) {
  factors <- Filter(function(name) length(unique(cells[[name]])) > 1, factors)
  vapply(seq_len(nrow(cells)), function(row) {
    values <- Filter(Negate(is.na), as.list(cells[row, factors, drop = FALSE]))
    joined(paste(names(values), values))
  }, "")
}

# Okabe and Ito's, which colour-blind readers can tell apart, without the yellow.
series_colours <- function(count) {
  if (count > 8) grDevices::hcl.colors(count, "Dark 3") else grDevices::palette.colors()[c(7, 6, 4, 2, 8, 3, 1, 9)]
}

band_reach <- function(cells, measure) {
  errors <- cells[[paste0(measure, "_mcse")]]
  1.96 * ifelse(is.na(errors), 0, errors)
}

# Opens a panel, and returns where each value stands along its x axis.
draw_panel <- function(values, given, defaults, title) {
  labels <- if (!is.numeric(values)) unique(values)
  places <- if (is.null(labels)) values else match(values, labels)
  ends <- range(places) + if (is.null(labels)) 0 else c(-0.5, 0.5)
  shrunk <- function(text, share) {
    min(1, share * graphics::par("pin")[1] / max(graphics::strwidth(text, "inches", cex = 1, font = 2), 0.01))
  }
  title <- paste(strwrap(title, 45), collapse = "\n")
  frame <- list(x = ends, y = defaults$ylim, type = "n", xaxt = if (is.null(labels)) "s" else "n", main = title)
  draw(graphics::plot, given, c(frame, defaults, cex.main = shrunk(title, 1.05)))
  if (!is.null(labels)) {
    graphics::axis(1, seq_along(labels), labels, cex.axis = shrunk(labels, 0.9 / length(labels)))
  }
  places
}

draw_series <- function(cells, places, measure, colour) {
  cells <- cells[order(places), ]
  places <- sort(places)
  values <- cells[[measure]]
  reach <- band_reach(cells, measure)
  shade <- grDevices::adjustcolor(colour, 0.2)
  graphics::polygon(c(places, rev(places)), c(values + reach, rev(values - reach)), col = shade, border = shade)
  graphics::lines(places, values, type = "o", col = colour, pch = 19)
}
