\name{polyserial_boot}
\alias{polyserial_boot}
\alias{confint.polyserial_boot}
\title{Bootstrap a polyserial correlation}
\description{
Resamples one fit, on all cores. Failed resamples are counted, and never drawn again. Where over 5\% fail, the standard
errors and intervals are withheld.
}
\usage{
polyserial_boot(x, y, alpha = 0.5, resamples = 10000, seed = NULL, method = NULL,
                minus_ml = FALSE, ..., precision = "double", backend = "auto", device = NULL)

\method{confint}{polyserial_boot}(object, parm, level = object$confidence, type = "bca", ...)
}
\arguments{
\item{x, y, alpha}{As for \code{\link{polyserial}}.}
\item{resamples}{From 2 to ten million.}
\item{seed}{A whole number. By default it is drawn from R's generator, so that \code{set.seed} repeats the result.}
\item{method}{\code{"cases"}, \code{"stratified"} (within levels), \code{"cluster"} or \code{"parametric"}. The default
  is \code{"cases"}, or \code{"cluster"} where \code{cluster} is given.}
\item{minus_ml}{Whether to add rho minus maximum likelihood's rho, from the same resamples.}
\item{...}{Other arguments of \code{\link{polyserial}}.}
\item{precision}{\code{"single"} is faster, and keeps each resample's rho within 1e-5. The estimate itself stays double.}
\item{backend, device}{Where to compute: see \emph{GPUs} in \link{polyserial-package}.}
\item{object}{A bootstrap.}
\item{parm}{Names or positions of statistics; by default all.}
\item{level}{The level of the intervals. Any level is computed from the stored draws.}
\item{type}{\code{"bca"}, \code{"percentile"}, \code{"basic"} or \code{"studentized"}.}
}
\value{
A list of class \code{polyserial_boot}, with the same methods as a fit.
\item{fit}{The fit to the full sample.}
\item{rho, se, bias, intervals}{The estimate, and its bootstrap figures.}
\item{table}{Those figures for every statistic, as \code{as.data.frame} gives them.}
\item{draws}{A matrix with a row for each resample.}
\item{draws_se, fit_se, acceleration}{The standard errors of each resample and of the full sample, which the studentized
  interval needs, and the constant of the BCa interval.}
\item{seed, n_failed, statuses}{The seed, and how the resamples' fits ended.}
}
\examples{
boot <- polyserial_boot(iris$Sepal.Width, iris$Sepal.Length > 6, resamples = 2000, seed = 1)
boot
confint(boot, "rho", type = "studentized")
plot(boot)
}
