\name{mixed_cor}
\alias{mixed_cor}
\alias{confint.mixed_cor}
\title{The correlation matrix of ordinal and continuous columns}
\description{
Fits a polychoric, polyserial or Pearson correlation to each pair of columns, on the rows that have both values. A pair
that fails has \code{NA}, and stops no other.
}
\usage{
mixed_cor(data, estimator = "robust", alpha = 0.5, c = "auto",
          ordinal = NULL, continuous = NULL, transform = "none",
          freq = NULL, sampling_weights = NULL, cluster = NULL,
          screen = NULL, row_misfit = FALSE, resamples = NULL, seed = NULL,
          interval = "fisher", confidence = 0.95, threads = NULL,
          na = NULL, levels = NULL, merge_levels = NULL, by = NULL, covariates = NULL,
          correct = 0.5, screen_by = "all", minus_ml = FALSE, keep = NULL,
          imputation = NULL, missing = "check")

\method{confint}{mixed_cor}(object, parm, level = object$confidence, type = "sandwich", ...)
}
\arguments{
\item{data}{A data frame, a matrix or a named list. A column that is neither ordinal nor continuous is left out and
  named; see \link{polyserial-package}. Or imputed data sets, as a \code{mids} or a list of data frames, whose entries
  and statistics are pooled by Rubin's rules. Those take no screening, resamples or \code{minus_ml}.}
\item{estimator}{\code{"robust"}, \code{"ml"} or \code{"two-step"}.}
\item{alpha}{The robust estimator's constant for pairs with a continuous column.}
\item{c, correct}{For pairs of ordinal columns; see \code{\link{polychoric}}.}
\item{minus_ml}{Whether \code{pairs} gets each robust entry minus ML's, with a standard error and a p-value.}
\item{ordinal, continuous}{Names of columns to take so. Otherwise factors and text are ordinal, and so are numbers with
  few values, or with over 30\% of the rows at one end. Identifiers and what looks like survey weights are left out. A
  doubtful choice gets a warning.}
\item{transform}{Is applied to each continuous column; see \code{\link{polyserial}}.}
\item{freq, sampling_weights, cluster}{The name of a column, which is then no variable; or a value for each row.}
\item{interval, confidence, threads}{As for \code{\link{polyserial}}.}
\item{na, keep, levels, merge_levels}{As for \code{\link{polyserial}}, for every column that they fit. A named list gives them
  by column, as in \code{na = list(-99, age = 999)}, where the item without a name is for every column.}
\item{covariates}{Names of observed predictors, such as a 0/1 column, which have no latent variable behind them.}
\item{by}{The names of the columns that say each row's group; or the groups themselves, as a vector or a list of
  vectors.}
\item{imputation}{The column that numbers the imputed data sets, where \code{data} is one long table of them.}
\item{missing}{With \code{"check"}, \code{\link{lavaan_fit}} refuses a model where the other columns show that missing
  values bias it. With \code{"pairwise"} it goes on. The matrix itself is always pairwise.}
\item{screen}{Fits again without the rows whose p-value is below this, such as 0.001.}
\item{screen_by}{What the p-value rests on: \code{"likelihood"} finds random answers, \code{"repeats"} one answer given
  again and again, and \code{"misfit"} wild numbers. \code{"all"} uses the three.}
\item{row_misfit}{Whether to give each row's p-value, as screening does anyway.}
\item{resamples, seed}{For a bootstrap in which all pairs share each resample; see \code{\link{polyserial_boot}}.}
\item{object}{A matrix.}
\item{parm, level}{Names or positions of entries, by default all; and the level of the intervals.}
\item{type}{\code{"sandwich"}, or \code{"percentile"} or \code{"bca"} for the bootstrap's intervals.}
\item{...}{Not used.}
}
\value{
A list of class \code{mixed_cor}, with methods for \code{print}, \code{summary} and \code{plot}. \code{as.matrix} gives
the correlations. \code{coef}, \code{vcov}, \code{confint} and \code{as.data.frame} list the entries in the order of
\code{lower.tri}. \code{vcov} is the sandwich, and is computed when it is called, from the rows and
the options that the result keeps.
\item{correlation, se, counts}{Square matrices. \code{counts} holds each pair's complete rows.}
\item{pairs}{Each entry's model, status, interval and warning codes, and its bootstrap figures if there are any.}
\item{kinds, levels, orders, left_out}{How each column was read, and why others were left out.}
\item{set_aside}{For each column that had them, the non-answers and codes that were read as missing.}
\item{smallest_eigenvalue, repaired, largest_change}{\code{repaired} is the nearest correlation matrix, or \code{NULL}
  where \code{correlation} is positive definite.}
\item{comparison}{A sentence on how far the robust entries lie from ML's.}
\item{rows, screened_rows, screened_reasons}{Each row's \code{misfit}, \code{p_value} and \code{reason}; the rows that
  were left out, and why.}
\item{draws}{The bootstrap's entries, with a row for each resample; see also \code{\link{resampled_matrices}}.}

With \code{by}, the result is a named list of class \code{mixed_cor_groups}, with such a matrix for each group. All have
the same kinds and levels. A group's \code{rows} are those of the table at its \code{group_rows}.
\code{as.data.frame} and broom's \code{tidy} and \code{glance} stack the groups.
}
\seealso{\code{\link{lavaan_fit}}, \code{\link{mixed_cor_many}}}
\examples{
set.seed(1)
latent <- 0.7 * rnorm(500) + 0.7 * matrix(rnorm(2000), 500)
answers <- data.frame(item = apply(latent[, 1:3], 2, findInterval, c(-1, 0, 1)), score = latent[, 4])
m <- mixed_cor(answers, screen = 0.001)
m
as.data.frame(m)
plot(m)
}
