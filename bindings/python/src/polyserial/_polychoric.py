"""The correlation of two ordinal variables."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _present
from ._choices import Estimator, Interval, Limit, Values
from ._columns import as_column, as_numbers, with_columns
from ._engine import Floats, Record, run
from .warnings import signal

if TYPE_CHECKING:
    import pandas

# A plain array with more rows is likelier to hold respondents than counts.
MOST_UNNAMED_LEVELS = 12


@dataclass(frozen=True, eq=False, repr=False)
class Polychoric(_present.Result):
    """A polychoric fit. Read `status` first. A number that is not known is NaN.

    `observed`, `expected`, `weights` and `residuals` have the levels of x as rows. A cell's weight is the share of its
    count that the fit used, and its Pearson residual is observed / expected - 1. `covariance` is that of the
    `parameters`: rho, the thresholds of x and those of y.
    """

    estimator: str
    c: float
    status: str
    n: int
    n_dropped: int
    rho: float
    se: float
    ci: tuple[float, float]
    confidence: float
    p_value: float
    objective: float
    x_levels: tuple[str, ...]
    x_thresholds: Floats
    x_thresholds_se: Floats
    y_levels: tuple[str, ...]
    y_thresholds: Floats
    y_thresholds_se: Floats
    observed: Floats | None
    expected: Floats | None
    weights: Floats | None
    warnings: tuple[str, ...]
    warning_codes: tuple[str, ...]
    x_order: str | None = None
    y_order: str | None = None
    residuals: Floats | None = None
    covariance: Floats | None = None
    limit: str | None = None
    correct: float = 0
    parameters: tuple[str, ...] = ()
    n_clusters: int | None = None
    _kept: Record | None = None

    def to_frame(self) -> pandas.DataFrame:
        """One row."""
        return _present.one_row(self, "c", ("objective", "limit"), {
            "x_threshold": self.x_thresholds, "y_threshold": self.y_thresholds,
        })

    def __repr__(self) -> str:
        return _present.described(self, "polychoric")


def polychoric(
    x: ArrayLike, y: ArrayLike | None = None, c: Limit = None, *, estimator: Estimator = "robust", correct: float = 0.5,
    freq: ArrayLike | None = None, sampling_weights: ArrayLike | None = None, cluster: ArrayLike | None = None,
    interval: Interval = "fisher", confidence: float = 0.95,
    na: Values = None, levels: Values = None, merge_levels: Values = None, keep: Values = None,
) -> Polychoric:
    """Estimates the correlation between the latent normals behind two ordinal variables.

    Args:
        x, y: Each as the `y` of `fit`. Or x alone, as a table of counts; see `polychoric_table`.
        c: With a number, a cell counts for at most 1 + c times what the model expects, which is the published robust
            estimator. The default, "auto", is 0.6 with room for chance in sparse cells.
        correct: The part of a row that the empty cell of a 2 by 2 table is given, as in lavaan and psych. At 0 such a
            table has no estimate.

    The other arguments are those of `fit`.
    """
    given = dict(locals())
    if y is not None:
        return _new(signal(run("polychoric", with_columns(given, x=as_column, y=as_column))))
    if any(own is not None for own in (freq, sampling_weights, cluster, na, keep, levels, merge_levels)):
        raise ValueError(
            "`freq`, `sampling_weights`, `cluster`, `na`, `keep`, `levels` and `merge_levels` need both `x` and `y`."
        )
    is_crosstab = getattr(getattr(x, "columns", None), "name", None) is not None
    if np.ndim(x) != 2 or (np.shape(x)[0] > MOST_UNNAMED_LEVELS and not is_crosstab):
        raise ValueError(
            "Without `y`, `x` must be a two-way table of counts. Use matrix() on columns of answers, or "
            "polychoric_table() if these are counts."
        )
    return polychoric_table(x, c, estimator=estimator, correct=correct, interval=interval, confidence=confidence)


def polychoric_table(
    counts: ArrayLike, c: Limit = None, *, estimator: Estimator = "robust", correct: float = 0.5,
    interval: Interval = "fisher", confidence: float = 0.95,
) -> Polychoric:
    """As `polychoric`, for a table of counts, such as `pandas.crosstab` gives. Its rows and columns are in order."""
    arguments = dict(locals())
    table = np.asarray(counts, object)
    arguments["counts"] = as_numbers(table.ravel(), "`counts`").reshape(table.shape)
    for name, index in zip(("x_labels", "y_labels"), getattr(counts, "axes", ())):
        arguments[name] = [str(label) for label in index]
    return _new(signal(run("polychoric", arguments)))


def _new(fields: Record) -> Polychoric:
    fields["ci"] = tuple(fields["ci"].tolist())
    return Polychoric._of(fields)
