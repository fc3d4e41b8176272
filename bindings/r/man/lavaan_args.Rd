\name{lavaan_args}
\alias{lavaan_args}
\title{Take a correlation matrix to lavaan}
\description{
Gives the arguments with which lavaan fits a model to the matrix by diagonally weighted least squares, with robust
standard errors and a scaled and shifted test. \code{\link{lavaan_fit}} does more, and is the better choice.
}
\usage{
lavaan_args(object, model = NULL, repaired = FALSE)
}
\arguments{
\item{object}{A result of \code{\link{mixed_cor}} in which every entry has a standard error.}
\item{model}{lavaan's model, if the arguments are to be used other than whole through \code{do.call}.}
\item{repaired}{Whether to take the nearest correlation matrix where the estimated one is not positive definite.
  Otherwise that is an error.}
}
\details{
lavaan gets correlations alone, and takes every variable for continuous. Read the standardised solution and the scaled
test, and leave each observed variable's residual variance free. The robust fit indices, factor scores and comparisons
of groups are wrong, as the warning \code{correlations_only} says. Name lavaan's function in quotes, because version
0.6-14 fails under \code{do.call(lavaan::cfa, ...)}. No earlier version has been tried.

lavaan needs its matrices to hold the model's variables, in the model's order, and gives wrong standard errors without
a warning otherwise. With \code{model}, they are sorted here. Without it, the list has an element \code{data} that
sorts them once \code{do.call} has handed them to lavaan.
}
\value{A list of arguments for \code{cfa} or \code{sem}.}
\examples{
set.seed(1)
latent <- 0.7 * rnorm(500) + 0.7 * matrix(rnorm(2000), 500)
m <- mixed_cor(data.frame(q = apply(latent, 2, findInterval, c(-1, 0, 1))))
if (require(lavaan)) {
  fit <- do.call("cfa", c(list("f =~ q.1 + q.2 + q.3 + q.4"), lavaan_args(m)))
  standardizedSolution(fit)[1:4, ]
}
}
