\name{polyserial_many}
\alias{polyserial_many}
\title{Many polyserial fits in one call}
\description{Fits every estimator to every data set, on all cores. A fit that fails has its status, and stops no other.}
\usage{
polyserial_many(xs, ys, alpha = 0.5, ..., precision = "double",
                backend = "auto", device = NULL)
}
\arguments{
\item{xs, ys}{The data sets' columns: a list, a data frame, or a matrix with a column for each data set. A single vector
  serves every data set. Data sets pair up by position, so the same names in another order are an error.}
\item{alpha}{One or more values from 0 to 2.}
\item{...}{Other arguments of \code{\link{polyserial}}. \code{estimator} may name several. \code{freq},
  \code{sampling_weights} and \code{cluster} take the same forms as \code{xs}. \code{diagnose} is \code{FALSE} unless
  it is given, because it takes several times as long as the fit. \code{na} and \code{levels} hold for every
  data set, and call the columns \code{x} and \code{y}.}
\item{precision}{\code{"single"} is faster, and keeps each rho within 1e-5.}
\item{backend, device}{Where to compute: see \emph{GPUs} in \link{polyserial-package}.}
}
\value{
A data frame with a row for each fit, by data set and then by estimator. \code{set} is the data set's position, and
\code{name} its name if it has one. The other columns are those of \code{as.data.frame} on a single fit. With
\code{diagnose = TRUE} and ML among the estimators, it also has \code{minus_ml} and its test.

Each warning code is signalled once for the whole batch.
}
\examples{
set.seed(1)
xs <- replicate(200, rnorm(300), simplify = FALSE)
ys <- lapply(xs, function(x) findInterval(0.6 * x + 0.8 * rnorm(300), c(-1, 0, 1)))
fits <- polyserial_many(xs, ys, alpha = c(0, 0.5, 1))
aggregate(rho ~ alpha, fits, sd)
}
