# A fitted model, and its tables. It holds the content of fit.json and refers to no file, so saveRDS keeps it.

read_fit <- function(path) {
  file <- if (dir.exists(path)) file.path(path, "fit.json") else path
  text <- if (file.exists(file)) read_text(file) else ""
  if (!grepl("\"anisofield-fit\"", text, fixed = TRUE)) {
    refuse("invalid-fit", sprintf("%s is missing, or is not a fit.", file), "Give the fit.json that a fit wrote.")
  }
  summary <- jsonlite::parse_json(text)$summary
  checks <- lapply(summary$checks, function(check) check[c("code", "severity", "message", "remedy")])
  structure(
    list(
      parameters = as_table(summary$parameters),
      coefficients = as_table(summary$coefficients),
      checks = as_table(checks),
      summary = summary,
      text = text
    ),
    class = "anisofield_fit"
  )
}

print.anisofield_fit <- function(x, digits = 3, ...) {
  data <- x$summary$data
  cat(sprintf("A fit of %s to %d of %d rows\n", data$value, data$used, data$rows))
  print(x$parameters, digits = digits, ...)
  invisible(x)
}

saved <- function(object, folder) {
  if (!inherits(object, "anisofield_fit")) return(object)
  writeLines(object$text, file.path(folder, "fit.json"), useBytes = TRUE)
  file.path(folder, "fit.json")
}
