\name{mixed_cor_many}
\alias{mixed_cor_many}
\title{Many correlation matrices in one call}
\description{
Fits the matrix of every data set, on all cores. A pair that fails has its status, and stops no other. Two columns will
do, so this is also the batch of polychoric correlations.
}
\usage{
mixed_cor_many(data, estimator = "robust", ..., diagnose = FALSE)
}
\arguments{
\item{data}{A list of data frames or matrices with the same columns, or an array of rows by columns by data sets. The
  first data set settles each column's kind, unless \code{ordinal} or \code{continuous} names it. Plain numbers are
  fitted as they are: no value is taken for a missing code unless \code{na} names it.}
\item{estimator, ...}{The arguments of \code{\link{mixed_cor}}, which hold for every data set. \code{by},
  \code{row_misfit}, \code{resamples} and \code{seed} are not among them.}
\item{diagnose}{Whether to look for signs that an entry misleads, as \code{mixed_cor} does. It changes no number.}
}
\value{
A list of class \code{mixed_cor_many}. \code{as.array} gives \code{correlation}, and \code{as.data.frame} gives
\code{pairs}. Each warning code is signalled once for the whole batch.
\item{correlation, se}{Arrays of columns by columns by data sets.}
\item{pairs}{A row for each entry of each matrix. \code{set} is the data set's position, and \code{name} its name if it
  has one. The other columns are those of a single matrix.}
\item{kinds, levels, orders, left_out}{How the first data set's columns were read.}
}
\examples{
set.seed(1)
draw <- function() apply(0.7 * rnorm(300) + 0.7 * matrix(rnorm(900), 300), 2, findInterval, c(-1, 0, 1))
batch <- mixed_cor_many(replicate(200, draw()))
apply(as.array(batch), 1:2, sd)
}
