\name{mixed_cor}
\alias{mixed_cor}
\alias{confint.mixed_cor}
\title{The correlation matrix of ordinal and continuous columns}
\description{
Fits a polychoric, polyserial or Pearson correlation to each pair of columns, on the rows that have both values. A pair
that fails has \code{NA}, and stops no other.
}
\usage{
mixed_cor(data, estimator = "robust", alpha = 0.5, c = 0.6,
          ordinal = NULL, continuous = NULL, transform = "none",
          freq = NULL, sampling_weights = NULL, cluster = NULL,
          screen = NULL, row_misfit = FALSE, resamples = NULL, seed = NULL,
          interval = "fisher", confidence = 0.95, threads = NULL)

\method{confint}{mixed_cor}(object, parm, level = object$confidence, type = "sandwich", ...)
}
\arguments{
\item{data}{A data frame, a matrix or a named list. Every column is used; see \link{polyserial-package}.}
\item{estimator}{\code{"robust"}, \code{"ml"} or \code{"two-step"}.}
\item{alpha, c}{The robust estimator's constants, for pairs with a continuous column and for pairs without one.}
\item{ordinal, continuous}{Names of columns to take so. Otherwise factors are ordinal, and so are numbers with at most
  12 values that repeat.}
\item{transform}{Is applied to each continuous column; see \code{\link{polyserial}}.}
\item{freq, sampling_weights, cluster, interval, confidence, threads}{As for \code{\link{polyserial}}.}
\item{screen}{Fits again without the rows whose misfit has a p-value below this, such as 0.001.}
\item{row_misfit}{Whether to give each row's misfit over all of its pairs, as screening does anyway.}
\item{resamples, seed}{For a bootstrap in which all pairs share each resample; see \code{\link{polyserial_boot}}.}
\item{object}{A matrix.}
\item{parm, level}{Names or positions of entries, by default all; and the level of the intervals.}
\item{type}{\code{"sandwich"}, or \code{"percentile"} for the bootstrap's intervals.}
\item{...}{Not used.}
}
\value{
A list of class \code{mixed_cor}, with methods for \code{print}, \code{summary} and \code{plot}. \code{as.matrix} gives
the correlations. \code{coef}, \code{vcov}, \code{confint} and \code{as.data.frame} list the entries in the order of
\code{lower.tri}. \code{vcov} is the sandwich, and is computed when it is called.
\item{correlation, se, counts}{Square matrices. \code{counts} holds each pair's complete rows.}
\item{pairs}{Each entry's model, status, interval and warning codes, and its bootstrap figures if there are any.}
\item{kinds, levels}{How each column was read.}
\item{smallest_eigenvalue, repaired, largest_change}{\code{repaired} is the nearest correlation matrix, or \code{NULL}
  where \code{correlation} is positive definite.}
\item{rows, screened_rows}{Each row's \code{misfit} and \code{p_value}, and the rows that were left out.}
\item{draws}{The bootstrap's entries, with a row for each resample.}
}
\seealso{\code{\link{lavaan_args}}}
\examples{
set.seed(1)
latent <- 0.7 * rnorm(500) + 0.7 * matrix(rnorm(2000), 500)
answers <- data.frame(item = apply(latent[, 1:3], 2, findInterval, c(-1, 0, 1)), score = latent[, 4])
m <- mixed_cor(answers, screen = 0.001)
m
as.data.frame(m)
plot(m)
}
