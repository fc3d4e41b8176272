\name{resampled_matrices}
\alias{resampled_matrices}
\title{The matrix of each bootstrap resample}
\description{Lays a matrix's draws out as matrices, as the bootstrap of a network or a factor model needs them.}
\usage{
resampled_matrices(m, positive_definite = FALSE, threads = NULL)
}
\arguments{
\item{m}{A result of \code{\link{mixed_cor}} that was given \code{resamples}.}
\item{positive_definite}{Whether a matrix that is not positive definite gives way to the nearest that is. One with a
  missing entry stays as it is.}
\item{threads}{The cores for those repairs; by default all.}
}
\value{An array of columns by columns by resamples; or with groups, a list of these.}
\examples{
set.seed(1)
answers <- apply(0.7 * rnorm(300) + 0.7 * matrix(rnorm(1200), 300), 2, findInterval, c(-1, 0, 1))
drawn <- resampled_matrices(mixed_cor(answers, resamples = 1000, seed = 1), positive_definite = TRUE)
quantile(apply(drawn, 3, function(matrix) -cov2cor(solve(matrix))[1, 2]), c(0.025, 0.975))
}
