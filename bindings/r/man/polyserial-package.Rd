\name{polyserial-package}
\alias{polyserial-package}
\alias{polyserial_about}
\title{Fast and robust polyserial and polychoric correlation}
\description{
\code{\link{polyserial}} makes one fit, \code{\link{polyserial_many}} a batch, and \code{\link{polyserial_boot}}
resamples a fit. \code{\link{mixed_cor}} gives the correlation matrix of a questionnaire,
\code{\link{mixed_cor_many}} those of many, \code{\link{lavaan_fit}}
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
Columns are read by the rules of the command-line tool. Numbers, an ordered factor and a labelled column from haven have
their own order. Text and an unordered factor are put in order by what their labels mean, with a warning where that is a
guess, and \code{levels} sets any order. A factor of two levels keeps its own. A printed result shows the order.

\code{NA} is missing, and so are the values that a labelled column declares missing and those in \code{na}. Any other
code, such as 99 or "Don't know", counts as an answer, with a warning where it looks like none.

Text that is not valid in its encoding is an error; give \code{read.csv} the file's \code{fileEncoding}. The groups of a
grouped tibble are pooled, with the warning \code{groups_pooled}, unless \code{by} is given.
}
\section{Warnings and errors}{
A warning has its code as its class, as in \code{second_minimum} or \code{skewed_x}, and also the class
\code{polyserial_warning}. The result keeps them in \code{warnings} and \code{warning_codes}.

A bad argument is an error of class \code{polyserial_input_error}. One that asks for more than fits in memory is also a
\code{polyserial_memory_error}. Data that merely give no estimate are no error: the result then has a \code{status} other than \code{"converged"}, and \code{NA} for what is not known.
}
\section{Threads}{
Long calls use every core, and can be interrupted. A forked worker, as of \code{parallel::mclapply}, uses one thread
unless \code{threads} says otherwise. On macOS a forked worker gets an error: use \code{parallel::makeCluster} there.
The number of threads never changes a result.
}
\section{GPUs}{
Batches and bootstraps can use an NVIDIA card, for which they need only its driver. This has run on a stand-in for the
driver, and never on a card. \code{backend = "auto"} takes a card that is faster than the processor, for a job of some
seconds. \code{"gpu"} insists on one, \code{"simd"} keeps to the processor, and \code{"reference"} is slow code for
checking. \code{device} names cards, as in \code{c("cuda:0", "cuda:1")}.

Where a card fails under \code{"auto"}, or a forked worker is asked to use one, the work is done on the processor, with
the warning \code{gpu_not_used}.
}
\examples{
polyserial_about()

# Silence one kind of warning, and no other.
fit <- suppressWarnings(polyserial(mtcars$disp, mtcars$cyl), classes = "near_separation")
fit$warning_codes
}
