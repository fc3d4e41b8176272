# What the plot methods share.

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

# A shaded table, the way round that it prints. The cells' texts are left out where they would not fit.
draw_grid <- function(values, texts, given, defaults) {
  old <- graphics::par(mar = c(margin_for(colnames(values)), margin_for(rownames(values)), 4, 1))
  on.exit(graphics::par(old))
  across <- seq_len(ncol(values))
  down <- rev(seq_len(nrow(values)))
  draw(graphics::image, given, c(defaults, list(
    x = across, y = rev(down), z = t(values[down, , drop = FALSE]), axes = FALSE, xlab = "", ylab = ""
  )))
  graphics::abline(v = across + 0.5, h = down + 0.5, col = "white", lwd = 6 / max(dim(values)))
  size <- min(1, 22 / max(dim(values)))
  graphics::axis(1, at = across, labels = colnames(values), las = 2, tick = FALSE, cex.axis = size)
  graphics::axis(2, at = down, labels = rownames(values), las = 1, tick = FALSE, cex.axis = size)
  if (max(dim(values)) <= 14) {
    graphics::text(c(col(values)), down[row(values)], c(texts), cex = 0.8)
  }
}
