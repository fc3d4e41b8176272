"""One polyserial fit."""
from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, cast

from numpy.typing import ArrayLike

from . import _present
from ._choices import Estimator, Interval, Optimizer, StandardErrors, Start, Transform, Values
from ._columns import as_continuous, pair_arguments
from ._engine import Floats, Record, run
from .warnings import signal

if TYPE_CHECKING:
    import pandas


class Difference(NamedTuple):
    """A fit's rho minus that of maximum likelihood, with the test that the two estimate the same."""

    estimate: float
    se: float
    p_value: float


class NormalityTest(NamedTuple):
    """The chi-squared test that x and the latent variable are jointly normal."""

    statistic: float
    df: int
    p_value: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit(_present.Result):
    """A polyserial fit. Read `status` first. A number that is not known is NaN.

    `se`, `ci` and `p_value` are those of rho. `covariance` is ordered rho, mu, sigma2, thresholds. The properties
    are computed when they are read, from the rows and the estimate that the fit holds.
    """

    estimator: str
    alpha: float
    transform: str
    status: str
    n: int
    n_dropped: int
    n_clusters: int | None
    levels: tuple[str, ...]
    rho: float
    se: float
    ci: tuple[float, float]
    confidence: float
    p_value: float
    is_interval_widened: bool
    mu: float
    sigma2: float
    thresholds: Floats
    covariance: Floats | None
    point_polyserial: float
    objective: float
    warnings: tuple[str, ...]
    warning_codes: tuple[str, ...]
    order: str | None = None
    _kept: Record | None = None

    @cached_property
    def _details(self) -> Record:
        return self._ask("details")

    @cached_property
    def weights(self) -> Floats:
        """Each row's weight, from 0 where the model rules the row out to 1; NaN where it was left out."""
        return cast(Floats, self._ask("weights")["weights"])

    @property
    def efficiency(self) -> float:
        """The efficiency for rho against maximum likelihood, if the fitted model were true."""
        return float(self._details["efficiency"])

    @property
    def minus_ml(self) -> Difference | None:
        """How far a robust rho lies from that of maximum likelihood."""
        return Difference(**fields) if (fields := self._details["minus_ml"]) else None

    @property
    def comparison(self) -> str | None:
        """Whether this fit and maximum likelihood agree, and what drives the difference, in plain words."""
        return cast("str | None", self._details["comparison"])

    @property
    def normality(self) -> NormalityTest | None:
        """The test of the model's assumption. It is not a test of rho."""
        return NormalityTest(**fields) if (fields := self._details["normality"]) else None

    def to_frame(self) -> pandas.DataFrame:
        """One row, with the columns of a batch."""
        figures = ("mu", "sigma2", "point_polyserial", "objective")
        return _present.one_row(self, "alpha", figures, {"threshold": self.thresholds})

    def __repr__(self) -> str:
        return _present.described(self, "fit")


def new_fit(fields: Record) -> Fit:
    fields["ci"] = tuple(fields["ci"].tolist())
    return Fit._of(fields)


def fit(
    x: ArrayLike, y: ArrayLike, alpha: float | None = None, *,
    estimator: Estimator = "robust", transform: Transform = "none",
    freq: ArrayLike | None = None, sampling_weights: ArrayLike | None = None, cluster: ArrayLike | None = None,
    scores: ArrayLike | None = None, start: Start | ArrayLike = "auto", optimizer: Optimizer = "auto",
    se: StandardErrors = "auto", interval: Interval = "fisher", confidence: float = 0.95,
    diagnose: bool = True, threads: int | None = None,
    na: Values = None, levels: Values = None, merge_levels: Values = None, keep: Values = None,
) -> Fit:
    """Estimates the correlation between a continuous x and the latent normal behind an ordinal y.

    Rows pair up by position, so pandas columns must have the same index. A row that lacks x or y (NaN, None,
    pandas.NA, masked) is left out.

    Args:
        x: Numbers.
        y: Numbers or an ordered categorical, which have their own order; or text, which is put in order by what it
            means, with a warning where that is a guess. The result's `order` says where the order came from.
        alpha: From 0 (maximum likelihood) to 2; by default 0.5. A larger one is more robust and less efficient.
        estimator: "robust", or "dpd", is the density power divergence estimator of Welz (2026) at `alpha`.
        transform: Applied to x first. rho is then the correlation of the transformed x.
        freq: How often each row was observed.
        sampling_weights: Each row's survey weight.
        cluster: Each row's cluster, which the standard errors then allow for.
        scores: The levels' scores in the point polyserial correlation; by default 1, 2, 3 and so on.
        start: A method, or the values of rho, mu, sigma2 and the thresholds. "lowest" tries every method.
        optimizer: "auto" tries the others in turn.
        se: "auto" is the sandwich. "opg", the outer product of scores, is the paper's choice for maximum likelihood.
        interval: Fisher's stays within -1 and 1.
        confidence: The level of the interval.
        diagnose: Whether to look for a second minimum, and for other signs that the estimate misleads.
        threads: By default every core, and one in a forked process. It never changes a result.
        na: More values that mean missing: [-99, 999] for both variables, or {"y": 8} for one.
        keep: Values to keep although they would be set aside as missing, such as 99 or "Don't know"; or "all".
        levels: The levels of y, from the lowest to the highest.
        merge_levels: Neighbouring levels to count as one, or several such lists.

    Raises:
        TypeError, ValueError: An argument is bad. Data that give no estimate give a status and a warning instead.
        MemoryError: The work does not fit in the memory that the process may use.
    """
    return new_fit(signal(run("fit", pair_arguments(locals(), fit, as_continuous))))
