\name{polychoric}
\alias{polychoric}
\title{Polychoric correlation}
\description{
Estimates the correlation between the latent normals behind two ordinal variables. The robust estimator, of Welz, Mair
and Alfons (arXiv:2407.18835), caps the count of a cell that is far fuller than the model expects.
}
\usage{
polychoric(x, y = NULL, c = "auto", estimator = "robust", freq = NULL,
           sampling_weights = NULL, interval = "fisher", confidence = 0.95,
           na = NULL, levels = NULL, merge_levels = NULL, correct = 0.5, keep = NULL,
           cluster = NULL)
}
\arguments{
\item{x, y}{Two ordinal variables; see \link{polyserial-package}. Or \code{x} alone, as a two-way \code{table} whose
  rows and columns are in order.}
\item{c}{With a number, a cell counts for at most 1 + \code{c} times what the model expects, which is the published
  estimator, and \code{Inf} is maximum likelihood. \code{"auto"} is 0.6 with room for chance in sparse cells. It
  follows the majority of the rows, and gives a table with under two rows a cell the ML estimate, with a warning.}
\item{correct}{The part of a row that the empty cell of a 2 by 2 table is given, as in lavaan and psych. At 0 such a
  table has no estimate.}
\item{na, keep, levels, merge_levels}{Values for both variables, or a list with the names \code{x} and \code{y}; see
  \code{\link{polyserial}}.}
\item{estimator, freq, sampling_weights, cluster, interval, confidence}{As for \code{\link{polyserial}}.}
}
\value{
A list of class \code{polychoric_fit}, with the same methods as a polyserial fit. \code{coef}, \code{vcov} and
\code{confint} cover rho alone, and \code{summary} lists the thresholds too.
\item{status, rho, se, ci, p_value, n, n_clusters}{As for \code{\link{polyserial}}.}
\item{x_thresholds, y_thresholds}{The cuts. Their errors are in \code{x_thresholds_se} and \code{y_thresholds_se}.}
\item{observed, expected, weights}{Each cell's count, the count that the fit expects, and the share that it used.}
\item{residuals}{The Pearson residuals, \code{observed / expected - 1}.}
\item{covariance}{The covariance of rho and all thresholds.}
\item{limit}{\code{"auto"} or \code{"published"}.}
}
\examples{
counts <- as.table(rbind(c(60, 35, 10, 25), c(35, 70, 45, 10), c(10, 45, 70, 35), c(2, 10, 35, 60)))
fit <- polychoric(counts)
summary(fit)
polychoric(counts, estimator = "ml")
plot(fit)
}
