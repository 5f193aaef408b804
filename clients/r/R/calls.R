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

predict.anisofield_fit <- function(object, newdata = NULL, ...) {
  if (any(c("at", "out") %in% names(list(...)))) {
    remedy <- "Give the points as newdata. For a GeoTIFF, run the command."
    refuse("invalid-option", "predict() returns its table, and takes neither at nor out.", remedy)
  }
  at <- newdata
  if (is.data.frame(at)) at[[row_column]] <- seq_len(nrow(at))
  with_scratch(function(folder) {
    file <- file.path(folder, "prediction.csv")
    options <- list(..., at = at, grid = is.null(at), out = file)
    summary <- run("predict", saved(object, folder), options[!duplicated(names(options))], folder)
    table <- utils::read.csv(file, check.names = FALSE, encoding = "UTF-8")
    if (is.data.frame(at)) {
      # The caller's columns come first. They are put back as they were, with their classes.
      table[seq_along(newdata)] <- as.data.frame(newdata)[table[[row_column]], , drop = FALSE]
      table[[row_column]] <- NULL
    }
    warn_of(summary$checks)
    structure(table, summary = summary)
  })
}

total <- function(object, at = NULL, ...) {
  summary <- with_scratch(function(folder) run("total", saved(object, folder), list(..., at = at), folder))
  warn_of(summary$checks)
  structure(as_table(summary$totals), summary = summary[names(summary) != "totals"])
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
