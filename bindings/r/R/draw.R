# What the plot methods share.

weight_palette <- c("#d7191c", "#b8b8c8", "#5b8fc0", "#2c6aa8")

# Calls a plotting function, with the user's graphical parameters in place of ours.
draw <- function(plotter, given, defaults) {
  do.call(plotter, c(defaults[setdiff(names(defaults), names(given))], given))
}

shades <- function(palette) {
  grDevices::colorRampPalette(palette)(101)
}

# What the caller wrote for x and y. Under do.call() that is the data itself, which makes no title.
written <- function(x, y) {
  list(x = if (is.language(x)) x, y = if (is.language(y)) y)
}

axis_title <- function(result, name) {
  title <- attr(result, "titles")[[name]]
  if (is.language(title)) {
    title <- deparse1(title)
  }
  if (isTRUE(nzchar(title))) shortened(title, 60) else name
}

shortened <- function(labels, most = 24) {
  labels <- as_utf8(labels, otherwise = "CP1252")
  ifelse(nchar(labels) > most, paste0(substr(labels, 1, most - 3), "..."), labels)
}

# Sets margins for labels that stand across their axes, and for the key. It returns the old ones.
make_room <- function(below, left, size = 1) {
  lines <- function(labels) max(graphics::strwidth(labels, "inches", cex = size)) / graphics::par("csi")
  graphics::par(mar = c(if (is.null(below)) 4.5 else 3.2 + lines(below), 3.2 + lines(left), 4, 6))
}

# An axis title goes beyond the labels, where R would write it over them.
draw_titles <- function(given, defaults) {
  titles <- c(given, defaults)
  graphics::title(xlab = titles[["xlab"]], line = graphics::par("mar")[1] - 1.6)
  graphics::title(ylab = titles[["ylab"]], line = graphics::par("mar")[2] - 1.6)
}

without_titles <- function(given) {
  c(given[!names(given) %in% c("xlab", "ylab")], list(xlab = "", ylab = ""))
}

# A bar in the right margin, which says what value each colour stands for.
draw_key <- function(colours, range, title) {
  across <- function(lines) {
    graphics::grconvertX(graphics::grconvertX(1, "npc", "inches") + lines * graphics::par("csi"), "inches")
  }
  up <- function(share) graphics::grconvertY(0.1 + 0.8 * share, "npc")
  steps <- up(seq(0, 1, length.out = length(colours) + 1))
  graphics::rect(across(1), steps[-length(steps)], across(2), steps[-1], col = colours, border = colours, xpd = NA)
  graphics::rect(across(1), up(0), across(2), up(1), xpd = NA)
  graphics::text(across(2), up(0:4 / 4), seq(range[1], range[2], length.out = 5), pos = 4, cex = 0.8, xpd = NA)
  graphics::text(across(4.9), up(0.5), title, srt = 90, cex = 0.9, xpd = NA)
}

# A shaded table, the way round that it prints. The cells' texts are left out where they would not fit.
draw_grid <- function(values, texts, key, given, defaults) {
  size <- min(1, 22 / max(dim(values)))
  labels <- lapply(dimnames(values), shortened)
  old <- make_room(labels[[2]], labels[[1]], size)
  on.exit(graphics::par(old))
  across <- seq_len(ncol(values))
  down <- rev(seq_len(nrow(values)))
  draw(graphics::image, without_titles(given), c(defaults, list(
    x = across, y = rev(down), z = t(values[down, , drop = FALSE]), axes = FALSE
  )))
  graphics::abline(v = across + 0.5, h = down + 0.5, col = "white", lwd = 6 / max(dim(values)))
  graphics::axis(1, at = across, labels = labels[[2]], las = 2, tick = FALSE, cex.axis = size)
  graphics::axis(2, at = down, labels = labels[[1]], las = 1, tick = FALSE, cex.axis = size)
  if (max(dim(values)) <= 14) {
    graphics::text(c(col(values)), down[row(values)], c(texts), cex = 0.8)
  }
  draw_titles(given, defaults)
  used <- c(given, defaults)
  draw_key(used[["col"]], used[["zlim"]], key)
}
