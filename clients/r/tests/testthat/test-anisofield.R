# Runs the real command, which the environment variable ANISOFIELD names.

k <- 0:29
wells <- data.frame(x = 10 * ((k * 0.618034) %% 1), y = k / 3, soil = factor(k %% 3 + 1))
wells$level <- sin(wells$x / 2) + cos(wells$y / 3) + sin(7 * k) / 5
quickly <- function(call, ...) call(..., field = "exact", engine = "laplace", threads = 1)
held <- c(ratio = 2, azimuth = 30)
model <- suppressWarnings(
  quickly(anisofield::fit, wells, "level", covariates = "soil", fixed = held, range_below = 0.5)
)

test_that("options reach the command, and a factor of numbers stays a factor", {
  expect_equal(model$parameters[names(held), "map"], unname(held))
  expect_equal(model$summary$options$rangeBelow, 0.5)
  expect_equal(rownames(model$coefficients), c("(intercept)", "soil=2", "soil=3"))
  expect_output(print(model), "30 of 30 rows")
})

test_that("the data arrives with every digit", {
  expect_identical(unlist(jsonlite::parse_json(model$text)$data$values), wells$level)
})

test_that("gstat, given the fit's vgm line, predicts as anisofield does at the MAP", {
  places <- data.frame(x = c(1.3, 5, 9.1, 14), y = c(8, 4.4, 0.7, 12), soil = factor(c(1, 2, 3, 1)))
  ours <- suppressWarnings(predict(model, places, draws = 1))
  variogram <- eval(str2lang(model$summary$vgm), asNamespace("gstat"))
  theirs <- gstat::krige(level ~ soil, ~ x + y, wells, places, model = variogram, debug.level = 0)
  # gstat's coefficients have a flat prior, and ours one with a precision of 1e-4.
  expect_equal(ours$mean, theirs$var1.pred, tolerance = 1e-3)
  expect_equal(ours$obs_sd^2, theirs$var1.var, tolerance = 1e-3)
})

test_that("predict keeps the caller's columns", {
  label <- c("=1+1", "007", "\u00e5, \"b\"")
  places <- cbind(wells[c(8, 3, 12), ], label, day = as.Date("2020-02-29"), mean = 1)
  places$x[2] <- NA
  result <- suppressWarnings(predict(model, places, exceed = c(0, 1)))
  expect_identical(unname(as.list(result[1:7])), unname(as.list(places)))
  expect_equal(names(result)[7:8], c("mean_input", "mean"))
  expect_equal(is.na(result$exceed_1), c(FALSE, TRUE, FALSE))
})

test_that("a total is the sum of area times prediction", {
  cells <- cbind(wells[1:3], size = k + 1, side = c("=east", "west"))
  totals <- anisofield::total(model, cells, area = "size", by = "side", draws = 1)
  expected <- tapply(cells$size * predict(model, cells, draws = 1)$mean, cells$side, sum)
  expect_equal(totals$total_mean, as.vector(expected[totals$region]), tolerance = 1e-5)
})

test_that("draws have a column for each parameter", {
  expect_equal(dimnames(anisofield::draws(model, draws = 5)), list(as.character(1:5), rownames(model$parameters)))
})

test_that("compare gives a row for each model", {
  table <- suppressWarnings(quickly(anisofield::compare, wells, "level", models = c("pc", "isotropic")))
  expect_equal(table$model, c("pc", "isotropic"))
  expect_equal(table$difference_crps_mean[2], diff(table$crps))
  expect_equal(attr(table, "summary")$logBayesFactor, -diff(table$log_evidence))
})

test_that("a failed check is a warning, and out keeps the fit", {
  out <- tempfile()
  codes <- c()
  fitted <- withCallingHandlers(
    quickly(anisofield::fit, transform(wells, y = x), "level", out = out, report = FALSE, loo = FALSE),
    anisofield_warning = function(warning) {
      codes <<- c(codes, warning$code)
      invokeRestart("muffleWarning")
    }
  )
  expect_true("direction-unidentified" %in% codes)
  expect_identical(anisofield::read_fit(out), fitted)
})

test_that("a refusal is an error with its code", {
  error <- expect_error(anisofield::fit(wells, "rain"), "rain", class = "anisofield_error")
  expect_equal(error$code, "missing-column")
  expect_error(anisofield::fit(wells, "level", colour = 1), "^The call has the unknown option")
  expect_error(anisofield::fit(wells, "level", "soil"), "no name")
  expect_error(anisofield::fit(cbind(wells, shape = I(as.list(k))), "level"), "more than one value")
})
