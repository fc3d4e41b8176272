\name{lavaan_fit}
\alias{lavaan_fit}
\alias{lavaan_scores}
\alias{model_statistics}
\title{Fit a structural equation model to a matrix}
\description{
\code{lavaan_fit} hands lavaan the thresholds, means, slopes, variances and covariances of a model's variables, with
their joint covariance, and fits the model as WLSMV does. \code{model_statistics} gives those statistics themselves,
and \code{lavaan_scores} the factor scores of old or new rows.
}
\usage{
lavaan_fit(m, model = NULL, fun = "cfa", ...)

model_statistics(m, variables = NULL, predictors = NULL, missing = NULL)

lavaan_scores(fit, newdata = NULL, method = "EBM")
}
\arguments{
\item{m}{A result of \code{\link{mixed_cor}}. Its estimator, weights, clusters, groups, screened rows and imputed
  data sets all apply.}
\item{model}{lavaan's syntax, or a parameter table. For \code{"efa"}, the names of the variables; by default, all but
  the covariates.}
\item{fun}{\code{"cfa"}, \code{"sem"}, \code{"growth"} or \code{"efa"}.}
\item{...}{Further named arguments for that function, such as \code{std.lv}, \code{group.equal} or \code{nfactors}.}
\item{variables}{The names of the variables, in order. By default, all but the predictors.}
\item{predictors}{The numeric columns that every variable is regressed on. By default, the covariates that are not
  among the variables. An ordinal column of two levels counts as 0 and 1.}
\item{missing}{\code{"pairwise"} goes on although missing values bias a statistic, and \code{"check"} does not. By
  default, as in \code{m}. \code{lavaan_fit} takes it too.}
\item{fit}{A result of \code{lavaan_fit}.}
\item{newdata}{A table with the model's columns, and those of the groups. By default, the rows of the matrix.}
\item{method}{As in lavaan's \code{lavPredict}.}
}
\details{
Only the model's variables are used. N counts the rows that have all predictors and a value on some other variable.
As in lavaan, the group that comes first in the data is the reference, unless \code{group.label} gives another order.

A model with ordinal variables conditions on its exogenous predictors, as lavaan's \code{conditional.x} does. A
predictor of two levels is an observed 0 or 1. One with more ordered levels stands for the normal variable behind it,
and gets the warning \code{ordinal_predictor}, so name counts and doses as \code{covariates} in \code{mixed_cor}. A
covariate may also be an outcome or have a covariance, but a row then needs its value too.

Each statistic uses the rows that have its values. Where the matrix's other columns show that this biases one by more
than its standard error, as dropout can, the model is refused. Give \code{mixed_cor} imputed data sets, whose statistics
are pooled by Rubin's rules.

Where the correlations of the model's variables are not positive definite, \code{lavaan_fit} repairs them, with the
warning \code{matrix_repaired}. It stops if that would move one by more than its standard error.

After the fit, each statistic is looked up by name in lavaan's result, and any difference is an error. Arguments that
would make lavaan estimate the statistics itself are refused: other data, likelihood estimators and the
bootstrap. So are models of two levels, and groups that differ in their levels.

\code{lavaan_scores} reads \code{newdata} with the matrix's own levels, missing codes, merged levels and transform,
which lavaan's \code{lavPredict} would not. An unknown answer is an error. \code{lavPredict(fit)} has a row for each row
of the data, with \code{NA} where that was left out, and \code{lavInspect(fit, "data")} has only the others.
\code{bootstrapLavaan} and \code{lavTables} work from the rows with lavaan's own estimator, and ignore weights and
clusters.
}
\value{
\code{lavaan_fit} returns what lavaan's function does. \code{update} calls it again.

\code{lavaan_scores} returns a matrix with a column for each factor, and \code{NA} in a row that lacks its group, a
predictor or all answers.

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
  fit <- lavaan_fit(m, "f =~ q.1 + q.2 + q.3 + q.4; f ~ treated", "sem")
  summary(fit)
  lavaan_scores(fit, data.frame(q.1 = 3, q.2 = 2, q.3 = 3, q.4 = NA, treated = 1))
}
}
