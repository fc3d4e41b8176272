\name{polyserial_simulate}
\alias{polyserial_simulate}
\alias{read_sweep}
\alias{polyserial_draw}
\alias{plot.polyserial_sweep}
\alias{print.polyserial_sweep}
\alias{as.data.frame.polyserial_sweep}
\title{Simulation studies}
\description{
Runs every combination of a design's factors on all cores or a GPU, reads a folder that any front end wrote, or draws
the data sets for other software. The manual's page on simulation lists the keys and the measures.
}
\usage{
polyserial_simulate(design, out = NULL, ..., reps = NULL, seed = NULL,
                    extend = FALSE, fits = TRUE, progress = interactive(),
                    precision = "double", backend = "auto", device = NULL)
read_sweep(dir, fits = TRUE)
polyserial_draw(design, condition = 0, reps = 1, first = 0, seed = NULL)

\method{plot}{polyserial_sweep}(x, measure = "bias", axis = x$axis, subset = TRUE, ...)
\method{print}{polyserial_sweep}(x, digits = 3, rows = 30, ...)
\method{as.data.frame}{polyserial_sweep}(x, ...)
}
\arguments{
\item{design}{A named list of a design's keys; a preset (\code{"main"}, \code{"gross-error"},
  \code{"correlation-shift"}, \code{"copula"}, \code{"flora-curran"} or \code{"careless"}); a TOML file or its text; or
  a sweep or its folder. In a list, several sets of thresholds are a list of vectors, a table such as
  \code{contamination} is a named list, and several tables are a list of those.}
\item{out, dir}{The sweep's folder. After an interrupt, the same call goes on where it stopped. With \code{NULL}
  nothing is kept on disk.}
\item{...}{\code{threads}; for \code{plot}, graphical parameters.}
\item{reps}{The number of repetitions, in place of the design's; or the number of data sets to draw.}
\item{seed}{A seed in place of the design's. \code{set.seed} has no effect.}
\item{extend}{Whether \code{out} may hold fewer repetitions, which are then kept.}
\item{fits}{Whether to read every fit into a table. A vast sweep is refused without \code{FALSE}.}
\item{progress}{Whether to count the fits in a message.}
\item{precision}{\code{"single"} is faster for polyserial pairs, and keeps each rho within 1e-5.}
\item{backend, device}{Where polyserial pairs are fitted: see \emph{GPUs} in \link{polyserial-package}.}
\item{condition, first}{The condition and the first repetition. Both count from 0, as in \code{cells} and \code{fits}.}
\item{x}{A sweep.}
\item{measure}{A column of \code{cells} that has a Monte Carlo error. Bands reach 1.96 of those to each side.}
\item{axis}{The factor along the x axis. The data's other factors get a panel each.}
\item{subset}{A condition on the columns of \code{cells}, as in \code{rho == 0.49}.}
\item{digits, rows}{How many decimals and cells to print.}
}
\value{
A sweep is a list. \code{cells} is a data frame with a row for each condition, method and kind of pair, as in
\file{summary.csv}. \code{fits} has a row for each estimate, with the factors that vary. \code{design} is the design as
TOML, and \code{complete} says whether every repetition is there.

\code{polyserial_draw} gives a list of data frames, in which ordinal columns are ordered factors. The attribute
\code{contaminated} counts the contaminated rows, which come first.
}
\examples{
design <- list(pair = "polychoric", n = c(100, 200, 400), rho = 0.4, reps = 200,
               estimator = c("two-step", "robust", "pearson"))
sweep <- polyserial_simulate(design)
sweep
plot(sweep, "rmse")
table(polyserial_draw(sweep, condition = 2)[[1]])
}
