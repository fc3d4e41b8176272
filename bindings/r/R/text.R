# The engine's text is UTF-8, whatever R's locale and the encoding of a user's file.

# Text that is not of the locale is read as the tool reads a file: as UTF-8 if it is valid, or else as Windows-1252.
as_utf8 <- function(text) {
  if (!is.character(text) || .Call(is_ascii, text)) {
    return(text)
  }
  foreign <- !is.na(text) & is.na(iconv(text, "ASCII", "ASCII"))
  given <- text[foreign]
  read <- ifelse(Encoding(given) == "unknown", iconv(given, "", "UTF-8"), NA_character_)
  for (encoding in c("UTF-8", "CP1252", "latin1")) {
    unread <- is.na(read) & (encoding != "UTF-8" | Encoding(given) != "latin1")
    read[unread] <- iconv(given[unread], encoding, "UTF-8")
  }
  replace(text, foreign, read)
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
  if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) {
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
