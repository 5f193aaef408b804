# Finds the command, hands it data frames and options as files, and reads its JSON.

find_command <- function() {
  given <- path.expand(Sys.getenv("ANISOFIELD"))
  places <- if (nzchar(given)) given else Sys.which(c("node_modules/.bin/anisofield", "anisofield"))
  found <- unname(places[utils::file_test("-f", places)])[1]
  if (!is.na(found)) return(if (endsWith(found, ".js")) c("node", found) else found)
  refuse(
    "missing-command",
    if (nzchar(given)) sprintf("ANISOFIELD is %s, which is not a file.", given) else "The command was not found.",
    "Set the environment variable ANISOFIELD to apps/cli/bin/anisofield.js in a clone that you have built."
  )
}

with_scratch <- function(work) {
  folder <- tempfile("anisofield-")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  work(normalizePath(folder, winslash = "/"))
}

read_text <- function(path) paste(readLines(path, warn = FALSE, encoding = "UTF-8"), collapse = "\n")

as_flag <- function(value, name, folder) {
  if (is.data.frame(value)) {
    write_table(value, file.path(folder, name))
    return(file.path(folder, name))
  }
  if (inherits(value, c("Date", "POSIXt", "factor"))) return(as_text(value))
  if (is.character(value)) value[] <- ifelse(startsWith(value, "~/"), path.expand(value), value)
  # A named vector is an object in JSON, as in fixed = c(noise = 0.1).
  if (is.null(names(value))) value else as.list(value)
}

# Runs a command on a data frame or a path. Its files go to `folder`.
run <- function(command, subject, options, folder) {
  options <- Filter(Negate(is.null), options)
  if (sum(nzchar(names(options))) < length(options)) {
    refuse("invalid-option", "An option has no name.", "Name each one, as in covariates = \"depth\".")
  }
  if (is.data.frame(subject) || is.data.frame(options[["at"]])) {
    options[c("delimiter", "encoding")] <- c("comma", "utf-8")
  }
  flags <- Map(as_flag, options, names(options), rep(folder, length(options)))
  names(flags) <- gsub("_", "-", names(options))
  # Messages name a file without the folder, so this one reads "The call has the unknown option".
  config <- file.path(folder, "The call")
  jsonlite::write_json(c(flags, json = TRUE), config, auto_unbox = TRUE, digits = NA, na = "string")

  program <- find_command()
  words <- c(program[-1], command, "--json", "--config", config, "--", as_flag(subject, "data", folder))
  streams <- file.path(folder, c("stdout", "stderr"))
  status <- suppressWarnings(system2(program[1], shQuote(words), stdout = streams[1], stderr = streams[2]))
  text <- gsub(paste0(folder, "/"), "", read_text(streams[1]), fixed = TRUE)
  result <- if (startsWith(text, "{")) jsonlite::parse_json(text)
  error <- result[["error"]]
  if (!is.null(error)) refuse(error$code, error$problem, error$remedy)
  if (status != 0 || is.null(result)) refuse("failed", sprintf("anisofield %s failed.", command), read_text(streams[2]))
  result
}
