# The command's errors and warnings as R's own.

coded <- function(kind, code, problem, remedy) {
  message <- sprintf("%s %s [%s]", problem, remedy, code)
  structure(
    list(message = message, call = NULL, code = code, problem = problem, remedy = remedy),
    class = c(paste0("anisofield_", kind), kind, "condition")
  )
}

refuse <- function(code, problem, remedy) stop(coded("error", code, problem, remedy))

warn_of <- function(checks, prefix = "") {
  for (check in checks) {
    if (check$severity == "warning") {
      warning(coded("warning", check$code, paste0(prefix, check$message), check$remedy))
    }
  }
}
