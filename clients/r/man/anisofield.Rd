\name{anisofield}
\alias{anisofield}
\alias{anisofield-package}
\alias{fit}
\alias{predict.anisofield_fit}
\alias{total}
\alias{compare}
\alias{draws}
\alias{read_fit}
\title{Kriging with an Estimated Anisotropy}
\description{
  These functions run the \command{anisofield} command, and compute nothing themselves. They look for it in the
  environment variable \env{ANISOFIELD}, then in \file{node_modules/.bin}, and then on the path.
}
\usage{
fit(data, value, ..., out = NULL, report = !is.null(out))
\method{predict}{anisofield_fit}(object, newdata = at, ..., at = NULL, grid = is.null(newdata))
total(object, at = NULL, ...)
compare(data, value, ...)
draws(object, ...)
read_fit(path)
}
\arguments{
  \item{data}{a data frame, or the path of a file.}
  \item{value}{the name of the measured column.}
  \item{out}{a folder in which to keep the fit.}
  \item{report}{whether to write \file{report.html} there too.}
  \item{object}{a fit.}
  \item{newdata}{the places to predict at, with their covariates. Without it, the prediction is on a grid.}
  \item{at}{the cells to add up. Give their \code{area} too, or give \code{regions} instead of both. In
    \code{predict}, another name for \code{newdata}.}
  \item{grid}{whether to predict on a grid.}
  \item{path}{a \file{fit.json}, or its folder.}
  \item{...}{flags of the command, with underscores: \code{--range-below 5} is \code{range_below = 5}, and
    \code{--no-loo} is \code{loo = FALSE}.}
}
\value{
  \code{fit} and \code{read_fit} return a fit: a list with the data frames \code{parameters}, \code{coefficients} and
  \code{checks}, and with the command's JSON as \code{summary}.

  The others return a data frame. Those of \code{predict}, \code{total} and \code{compare} have the rest of the
  command's JSON in the attribute \code{summary}.

  A refusal is an error of class \code{anisofield_error}, and a check that did not pass is a warning of class
  \code{anisofield_warning}. Both have a \code{code}, a \code{problem} and a \code{remedy}.
}
\examples{
\dontrun{
hauls <- read.csv("anisofield-demo/bering-2022.csv")
model <- fit(hauls, "bottom_temp", field = "exact")
map <- predict(model, cell = 10)
}
}
