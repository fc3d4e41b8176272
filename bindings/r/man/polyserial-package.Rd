\name{polyserial-package}
\alias{polyserial-package}
\alias{polyserial_about}
\title{Fast and robust polyserial and polychoric correlation}
\description{
\code{\link{polyserial}} makes one fit, \code{\link{polyserial_many}} a batch, and \code{\link{polyserial_boot}}
resamples a fit. \code{\link{mixed_cor}} gives the correlation matrix of a questionnaire, \code{\link{lavaan_args}}
takes it to lavaan, and \code{\link{polychoric}} fits one pair of items. \code{\link{polyserial_efficiency}} says what
robustness costs.
}
\usage{
polyserial_about()
}
\value{
\code{polyserial_about} gives the engine's \code{version}, the \code{instruction_set} that was chosen for this
processor, and the default number of \code{threads}.
}
\section{Columns}{
An ordinal column is an ordered factor, a vector of numbers whose order is that of the levels, or a labelled column
from haven. An unordered factor or text has no order, so it may have only two values; text is sorted by character code.

\code{NA} is missing, and so are the values that a labelled column declares missing. Any other code, such as 99, counts
as an answer.
}
\section{Warnings and errors}{
A warning has its code as its class, as in \code{second_minimum} or \code{skewed_x}, and also the class
\code{polyserial_warning}. The result keeps them in \code{warnings} and \code{warning_codes}.

A bad argument is an error of class \code{polyserial_input_error}. Data that merely give no estimate are no error: the
result then has a \code{status} other than \code{"converged"}, and \code{NA} for what is not known.
}
\section{Threads}{
Long calls use every core, and can be interrupted. A forked worker, as of \code{parallel::mclapply}, uses one thread
unless \code{threads} says otherwise. The number of threads never changes a result.
}
\examples{
polyserial_about()

# Silence one kind of warning, and no other.
fit <- suppressWarnings(polyserial(mtcars$disp, mtcars$cyl), classes = "near_separation")
fit$warning_codes
}
