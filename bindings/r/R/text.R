# The engine's text is UTF-8, whatever R's locale and the encoding of a user's file.

# Text of the C locale is taken for UTF-8. `otherwise` is the encoding of what is not valid; without one it is an error.
as_utf8 <- function(text, otherwise = NULL) {
  if (!is.character(text) || .Call(is_ascii, text)) {
    return(text)
  }
  Encoding(text)[Encoding(text) == "bytes" | (Encoding(text) == "unknown" & in_c_locale())] <- "UTF-8"
  invalid <- !validEnc(text)
  if (any(invalid) && is.null(otherwise)) {
    refuse(sprintf(
      "The text '%s' is not valid UTF-8. Read the file again with its encoding, as in fileEncoding = \"cp1252\".",
      shortened(iconv(text[invalid][1], "UTF-8", "ASCII", sub = "byte"), 60)
    ), NULL)
  }
  enc2utf8(if (any(invalid)) replace(text, invalid, iconv(text[invalid], otherwise, "UTF-8", sub = "byte")) else text)
}

in_c_locale <- function() {
  Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
}

# R does not take text of an unknown encoding for equal to its UTF-8, so the user's own names would not find their rows.
as_given <- function(text, given) {
  if (.Call(is_ascii, text)) {
    return(text)
  }
  given <- as.character(given)
  given <- given[Encoding(given) == "unknown"]
  found <- match(text, as_utf8(given))
  replace(text, !is.na(found), given[found[!is.na(found)]])
}

labels_of <- function(column) {
  if (is.data.frame(column)) {
    column <- column[[1]]
  }
  c(levels(column), names(attr(column, "labels", exact = TRUE)), if (is.character(column)) unique(unclass(column)))
}

# In the C locale R would spell UTF-8 as <U+00F6>, but passes bytes on to the terminal.
for_terminal <- function(text) {
  text <- as_utf8(text)
  if (in_c_locale()) {
    Encoding(text) <- "unknown"
  }
  text
}

say <- function(lines) {
  writeLines(for_terminal(strwrap(lines, width = getOption("width"), exdent = 2)))
}

joined <- function(texts, between = ", ") {
  paste(as_utf8(texts), collapse = between)
}
