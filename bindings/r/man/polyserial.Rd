\name{polyserial}
\alias{polyserial}
\alias{summary.polyserial_fit}
\alias{confint.polyserial_fit}
\alias{weights.polyserial_fit}
\title{Polyserial correlation}
\description{
Estimates the correlation between a continuous variable and the latent normal behind an ordinal one. The default
estimator gives little weight to rows that the model finds improbable.
}
\usage{
polyserial(x, y, alpha = 0.5, estimator = "robust", transform = "none",
           freq = NULL, sampling_weights = NULL, cluster = NULL, scores = NULL,
           start = "auto", optimizer = "auto", se = "auto", interval = "fisher",
           confidence = 0.95, diagnose = TRUE, threads = NULL,
           na = NULL, levels = NULL, merge_levels = NULL, keep = NULL)

\method{summary}{polyserial_fit}(object, ...)
\method{confint}{polyserial_fit}(object, parm, level = object$confidence, ...)
\method{weights}{polyserial_fit}(object, ...)
}
\arguments{
\item{x}{The continuous variable. A row that lacks \code{x} or \code{y} is left out.}
\item{y}{The ordinal variable; see \link{polyserial-package}.}
\item{alpha}{From 0, which is maximum likelihood (ML), to 2. A larger one is more robust and less efficient.}
\item{estimator}{\code{"robust"} (minimum density power divergence at \code{alpha}), \code{"ml"} or \code{"two-step"},
  in any case. \code{"dpd"} is another name for the first.}
\item{transform}{\code{"none"}, \code{"log"} or \code{"normal-scores"}. It is applied to \code{x} first, and rho is
  then the correlation of the transformed \code{x}.}
\item{freq}{How often each row was observed.}
\item{sampling_weights}{Each row's survey weight.}
\item{cluster}{Each row's cluster, which the standard errors then allow for.}
\item{scores}{The levels' scores in the point polyserial correlation; by default 1, 2, 3 and so on.}
\item{start}{\code{"auto"}, \code{"shortest-half"}, \code{"median"}, \code{"moments"}, \code{"lowest"}, or values in the
  order of \code{coef}. The default follows the majority of the data. \code{"lowest"} keeps the lowest minimum.}
\item{optimizer}{\code{"newton"}, \code{"bfgs"} or \code{"nelder-mead"}. \code{"auto"} tries them in turn.}
\item{se}{\code{"auto"} is the \code{"sandwich"}. \code{"opg"}, the outer product of scores, is the paper's choice for ML.}
\item{interval}{\code{"fisher"}, which stays within -1 and 1, or \code{"wald"}.}
\item{confidence, level}{The level of the intervals.}
\item{diagnose}{Whether to look for a second minimum, and for other signs that the estimate misleads.}
\item{threads}{The most threads to use.}
\item{na}{More values that mean missing: \code{c(-99, 999)} for both variables, or \code{list(y = 8)} for one.}
\item{keep}{Values to keep although they would be set aside as missing, such as \code{99} or \code{"Don't know"}, in the
  same forms as \code{na}. \code{"all"} keeps every value.}
\item{levels}{The levels of \code{y}, from the lowest to the highest.}
\item{merge_levels}{Neighbouring levels to count as one, or a list of several such sets.}
\item{object}{A fit.}
\item{parm}{Names or positions of parameters; by default all.}
\item{...}{Not used.}
}
\value{
A list of class \code{polyserial_fit}, with methods for \code{print}, \code{summary}, \code{coef}, \code{vcov},
\code{confint}, \code{weights}, \code{plot} and \code{as.data.frame}, and for broom's \code{tidy} and \code{glance}.
\item{status}{Only \code{"converged"} has an estimate without a caveat. With \code{"unstable_thresholds"} rho can still
  be used. With \code{"separation"} it stands at its bound. The others have no estimate.}
\item{rho, se, ci, p_value}{The correlation, its standard error and interval, and the p-value for rho = 0.}
\item{is_interval_widened}{Whether a rare level made \code{ci} and \code{p_value} use a larger error than \code{se}.}
\item{mu, sigma2, thresholds}{The mean and variance of \code{x}, and the cuts of the latent variable.}
\item{point_polyserial, objective}{The correlation of \code{x} with the scored levels, and the minimised value.}
\item{n, n_dropped, n_clusters, levels}{The rows used and left out, the clusters, and the levels that occur.}
\item{order}{Where the order of the levels came from: \code{"numbers"}, \code{"codes"}, \code{"labels"},
  \code{"declared"}, \code{"data"}, \code{"guess"} or \code{"alphabet"}.}

\code{weights} gives each row a weight from 0 to 1, or \code{NA} where the row was left out. \code{summary} adds
\code{minus_ml} (this rho minus ML's, with \code{se} and \code{p_value}), a \code{comparison} in words, the
\code{efficiency}, and a test of latent \code{normality}. \code{confint} gives Wald's intervals for all but rho.
}
\references{Welz (2026), Psychometrika, \doi{10.1017/psy.2026.10091}.}
\examples{
set.seed(1)
x <- rnorm(400)
y <- cut(0.6 * x + 0.8 * rnorm(400), c(-Inf, -0.5, 0.5, Inf),
         c("low", "mid", "high"), ordered_result = TRUE)
x[which(y == "low")[1:8]] <- 9 # eight typing errors

fit <- polyserial(x, y)
summary(fit)
confint(fit, "rho")
which(weights(fit) < 0.01)
plot(fit)
}
