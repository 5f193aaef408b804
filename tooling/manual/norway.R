# Writes the paper's stations.csv and mesh.json from the published data.RData. It needs only base R.
#
#   Rscript tooling/manual/norway.R data.RData data/norway

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) != 2) stop("Give the path of data.RData, and a folder to write to.", call. = FALSE)
published <- new.env()
load(arguments[1], published)
# Without its class, the mesh is a plain list that needs no INLA.
mesh <- unclass(published$mesh)
stations <- published$data
if (is.null(mesh$graph$tv) || !all(c("x", "y", "altitude", "precipitation") %in% names(stations))) {
  stop(arguments[1], " does not hold the stations and the mesh of Fuglstad and others (2019).", call. = FALSE)
}

dir.create(arguments[2], recursive = TRUE, showWarnings = FALSE)
files <- file.path(arguments[2], c("stations.csv", "mesh.json"))

# The paper has the altitude in km and the precipitation in m.
table <- with(stations, data.frame(x, y, altitude = altitude / 1000, precipitation = precipitation / 1000))
write.csv(table, files[1], row.names = FALSE)

rows <- function(matrix) paste0("[", apply(matrix, 1, paste, collapse = ","), "]", collapse = ",")
writeLines(sprintf("{\"vertices\":[%s],\"triangles\":[%s]}", rows(mesh$loc[, 1:2]), rows(mesh$graph$tv - 1L)), files[2])
cat(sprintf("Wrote %d stations and a mesh of %d vertices to %s\n", nrow(table), nrow(mesh$loc), arguments[2]))
