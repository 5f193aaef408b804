# Data frames to CSV, and JSON's lists to data frames.

# write.csv keeps only 15 digits, which is not always the same number.
exact_text <- function(numbers) {
  text <- sprintf("%.15g", numbers)
  rounded <- which(suppressWarnings(as.numeric(text)) != numbers)
  text[rounded] <- sprintf("%.17g", numbers[rounded])
  text
}

quoted <- function(text) paste0("\"", gsub("\"", "\"\"", enc2utf8(text), fixed = TRUE), "\"")

as_text <- function(values) {
  if (inherits(values, "POSIXt")) format(values, "%Y-%m-%dT%H:%M:%S") else as.character(values)
}

write_table <- function(data, path) {
  cells <- Map(function(column, name) {
    if (is.list(column) || NCOL(column) > 1) {
      problem <- sprintf("The column \"%s\" has more than one value in each row.", name)
      refuse("invalid-table", problem, "Leave it out. For an sf object, put st_coordinates() in two plain columns.")
    }
    text <- if (is.numeric(column)) exact_text(as.numeric(column)) else quoted(as_text(column))
    replace(text, is.na(column), "")
  }, data, names(data))
  lines <- c(paste(quoted(names(data)), collapse = ","), do.call(paste, c(unname(cells), sep = ",")))
  writeLines(lines, path, useBytes = TRUE)
}

# list(total = list(mean = 1), time = NULL) becomes list(total_mean = 1, time = NA).
flatten <- function(record, prefix = "") {
  do.call(c, unname(Map(function(value, name) {
    if (is.list(value)) return(flatten(value, paste0(name, "_")))
    stats::setNames(list(if (is.null(value)) NA else value), name)
  }, record, sprintf("%s%s", prefix, names(record)))))
}

as_table <- function(records) {
  rows <- lapply(records, flatten)
  columns <- unique(unlist(lapply(rows, names)))
  column <- function(name) unlist(lapply(unname(rows), function(row) if (is.null(row[[name]])) NA else row[[name]]))
  data.frame(sapply(columns, column, simplify = FALSE), row.names = names(records), check.names = FALSE)
}
