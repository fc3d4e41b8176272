\name{lavaan_fit}
\alias{lavaan_fit}
\alias{model_statistics}
\title{Fit a structural equation model to a matrix}
\description{
\code{lavaan_fit} hands lavaan the thresholds, means, slopes, variances and covariances of a model's variables, with
their joint covariance, and fits the model as WLSMV does. \code{model_statistics} gives those statistics themselves.
}
\usage{
lavaan_fit(m, model = NULL, fun = "cfa", ...)

model_statistics(m, variables = NULL, predictors = NULL)
}
\arguments{
\item{m}{A result of \code{\link{mixed_cor}}. Its estimator, weights, clusters, groups and screened rows all apply.}
\item{model}{lavaan's syntax, or a parameter table. For \code{"efa"}, the names of the variables; by default, all but
  the covariates.}
\item{fun}{\code{"cfa"}, \code{"sem"}, \code{"growth"} or \code{"efa"}.}
\item{...}{Further named arguments for that function, such as \code{std.lv}, \code{group.equal} or \code{nfactors}.}
\item{variables}{The names of the variables, in order. By default, all but the predictors.}
\item{predictors}{The numeric columns that every variable is regressed on. By default, the covariates that are not
  among the variables.}
}
\details{
Only the model's variables are used. N counts the rows that have all predictors and a value on some other variable.
As in lavaan, the group that comes first in the data is the reference, unless \code{group.label} gives another order.

A model with ordinal variables conditions on its exogenous predictors, as lavaan's \code{conditional.x} does. Name
dummies and counts as \code{covariates} in \code{mixed_cor}: an ordinal predictor stands for the normal variable behind
it, and gets the warning \code{ordinal_predictor}. The model then conditions on no predictor, and it never does on one
that is an outcome or has a covariance. A robust fit warns of that (\code{covariate_not_conditioned}).

After the fit, each statistic is looked up by name in lavaan's result, and any difference is an error. Arguments that
would make lavaan estimate the statistics itself are refused: other data, \code{missing}, likelihood estimators and
the bootstrap. So are models of two levels, and groups that differ in their levels.

\code{lavPredict(fit)} has a row for each row of the data, with \code{NA} where that was left out. lavaan reads any
\code{newdata} by itself, and sorts text by the alphabet without a warning. So give items there as ordered factors with
the levels in \code{m$levels}, and apply missing codes, merged levels and the transform first. \code{bootstrapLavaan} and
\code{lavTables} work from the rows with lavaan's own estimator, and ignore weights and clusters.
}
\value{
\code{lavaan_fit} returns what lavaan's function does. \code{update} calls it again.

\code{model_statistics} returns a list, or for groups one list each: \code{n}, \code{variables} and their
\code{levels}; the data frame \code{statistics} and their \code{covariance}; and \code{predictors} with
\code{predictor_means} and \code{predictor_covariance}.
}
\examples{
set.seed(1)
treated <- rbinom(500, 1, 0.5)
latent <- 0.7 * (0.5 * treated + rnorm(500)) + 0.7 * matrix(rnorm(2000), 500)
m <- mixed_cor(data.frame(q = apply(latent, 2, findInterval, c(-1, 0, 1)), treated), covariates = "treated")
head(model_statistics(m)$statistics)
if (require(lavaan)) {
  summary(lavaan_fit(m, "f =~ q.1 + q.2 + q.3 + q.4; f ~ treated", "sem"))
}
}
