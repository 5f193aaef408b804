# One function for each command.

# Follows each row of `newdata` through the command, which may repeat it for each time.
row_column <- "anisofield_row"

# A CSV file cannot say that a column of numbers holds categories.
with_factors <- function(data, options) {
  if (!is.data.frame(data)) return(options)
  covariates <- trimws(unlist(strsplit(as.character(options[["covariates"]]), ",")))
  options[["factors"]] <- union(options[["factors"]], intersect(covariates, names(Filter(is.factor, data))))
  options
}

fit <- function(data, value, ..., out = NULL, report = !is.null(out)) {
  with_scratch(function(folder) {
    target <- if (is.null(out)) folder else out
    options <- c(with_factors(data, list(...)), value = value, out = target, report = report)
    warn_of(run("fit", data, options, folder)$checks)
    read_fit(target)
  })
}

run_for_table <- function(command, object, options) {
  if ("out" %in% names(options)) {
    problem <- sprintf("%s() returns its table, and takes no out.", command)
    refuse("invalid-option", problem, "Save the table yourself, or run the command.")
  }
  with_scratch(function(folder) {
    file <- file.path(folder, "table.csv")
    summary <- run(command, saved(object, folder), c(options, out = file), folder)
    warn_of(summary$checks)
    structure(utils::read.csv(file, check.names = FALSE, encoding = "UTF-8"), summary = summary)
  })
}

predict.anisofield_fit <- function(object, newdata = at, ..., at = NULL, grid = is.null(newdata)) {
  points <- newdata
  if (is.data.frame(points)) points[[row_column]] <- seq_len(nrow(points))
  table <- run_for_table("predict", object, list(..., at = points, grid = grid))
  if (is.data.frame(points)) {
    # The caller's columns come first. They are put back as they were, with their classes.
    table[seq_along(newdata)] <- as.data.frame(newdata)[table[[row_column]], , drop = FALSE]
    table[[row_column]] <- NULL
  }
  table
}

total <- function(object, at = NULL, ...) {
  table <- run_for_table("total", object, list(..., at = at))
  # CSV puts an apostrophe before a name that looks like a formula, so the names come from the JSON.
  rows <- c(attr(table, "summary")$totals, attr(table, "summary")$changes)
  table$region <- as_table(lapply(rows, `[`, "region"))$region
  table
}

compare <- function(data, value, ...) {
  options <- c(with_factors(data, list(...)), value = value)
  summary <- with_scratch(function(folder) run("compare", data, options, folder))
  rows <- lapply(summary$models, function(model) {
    warn_of(model$fit$checks, paste0(model$name, ": "))
    c(list(model = model$name, log_evidence = model$logEvidence), model$scores, list(difference = model$differences))
  })
  structure(as_table(rows), summary = summary)
}

draws <- function(object, ...) {
  as_table(with_scratch(function(folder) run("draws", saved(object, folder), list(...), folder))$draws)
}
