\name{polyserial_efficiency}
\alias{polyserial_efficiency}
\title{What robustness costs on clean data}
\description{The asymptotic variance of maximum likelihood's rho over that of the robust rho, where the model holds.}
\usage{
polyserial_efficiency(rho = 0.5, thresholds = c(-1.5, -0.5, 0.5, 1.5),
                      alpha = NULL, target = NULL)
}
\arguments{
\item{rho, thresholds}{The true model.}
\item{alpha}{Values from 0 to 2; by default six from 0 to 1.}
\item{target}{Wanted efficiencies, for which to find \code{alpha}.}
}
\value{A data frame of \code{alpha} and \code{efficiency}.}
\examples{
polyserial_efficiency()
polyserial_efficiency(target = 0.95)
}
