"""The bootstrap of one polyserial fit."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from numpy.typing import ArrayLike

from . import _present
from ._choices import (
    Backend, Devices, Estimator, Interval, Optimizer, Precision, Resampling, StandardErrors, Start, Transform, Values,
)
from ._columns import as_column, as_continuous, with_columns
from ._engine import Floats, Record, run
from ._fit import Fit, new_fit
from .warnings import signal

if TYPE_CHECKING:
    import pandas


class Intervals(NamedTuple):
    """The four bootstrap intervals. One that is withheld has NaN at both ends."""

    percentile: tuple[float, float]
    basic: tuple[float, float]
    bca: tuple[float, float]
    studentized: tuple[float, float]


class Statistic(NamedTuple):
    """The bootstrap distribution of one statistic. A draw is NaN where its resample failed."""

    name: str
    estimate: float
    se: float
    bias: float
    intervals: Intervals
    draws: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap(_present.Result):
    """A bootstrap. `se`, `bias` and `intervals` are those of rho, which is also the first of `statistics`.

    `statuses` counts the resamples by how their fits ended.
    """

    fit: Fit
    rho: float
    status: str
    se: float
    bias: float
    intervals: Intervals
    statistics: tuple[Statistic, ...]
    method: str
    seed: int
    resamples: int
    n_failed: int
    statuses: tuple[tuple[str, int], ...]
    warnings: tuple[str, ...]
    warning_codes: tuple[str, ...]

    def to_frame(self) -> pandas.DataFrame:
        """A row for each statistic."""
        return _present.frame([
            {"statistic": own.name, "estimate": own.estimate, "se": own.se, "bias": own.bias}
            | {
                f"{kind}_{side}": end
                for kind, ends in own.intervals._asdict().items() for side, end in zip(("lower", "upper"), ends)
            }
            for own in self.statistics
        ])

    def __repr__(self) -> str:
        lower, upper = zip(*self.intervals)
        ends = {f"{100 * self.fit.confidence:g}% interval": Intervals._fields, "lower": lower, "upper": upper}
        return _present.described(self, "bootstrap", _present.table_text(ends))


def bootstrap(
    x: ArrayLike, y: ArrayLike, alpha: float | None = None, *,
    resamples: int = 10_000, seed: int | None = None, method: Resampling | None = None, minus_ml: bool = False,
    estimator: Estimator = "robust", transform: Transform = "none",
    freq: ArrayLike | None = None, sampling_weights: ArrayLike | None = None, cluster: ArrayLike | None = None,
    scores: ArrayLike | None = None, start: Start | ArrayLike = "auto", optimizer: Optimizer = "auto",
    se: StandardErrors = "auto", interval: Interval = "fisher", confidence: float = 0.95,
    diagnose: bool = True, threads: int | None = None,
    na: Values = None, levels: Values = None, merge_levels: Values = None, keep: Values = None,
    precision: Precision = "double",
    backend: Backend = "auto", device: Devices = None,
) -> Bootstrap:
    """Bootstraps a polyserial fit, on all cores.

    Args:
        resamples: From 2 to ten million.
        seed: By default one is picked, which the result reports.
        method: By default "cases", or "cluster" where `cluster` is given.
        minus_ml: Whether to add rho minus maximum likelihood's rho, from the same resamples, to the statistics.
        precision: "single" is faster, and keeps each resample's rho within 1e-5. The estimate itself stays double.
        backend, device: As in `fit_many`.

    The other arguments are those of `fit`.
    """
    arguments = with_columns(dict(locals()), x=as_continuous, y=as_column)
    result = signal(run("bootstrap", arguments))
    table, draws = result.pop("table"), result.pop("draws")
    for name in ("draws_se", "fit_se", "acceleration"):
        del result[name]
    statistics = tuple(_statistic(table, row, draws[:, row]) for row in range(draws.shape[1]))
    result.update(
        fit=new_fit(result["fit"]), intervals=statistics[0].intervals, statistics=statistics,
        statuses=tuple(result["statuses"].items()),
    )
    return Bootstrap(**result)


def _statistic(table: Record, row: int, draws: Floats) -> Statistic:
    estimate, se, bias = (float(table[name][row]) for name in ("estimate", "se", "bias"))
    ends = ((float(table[f"{kind}_lower"][row]), float(table[f"{kind}_upper"][row])) for kind in Intervals._fields)
    return Statistic(table["statistic"][row], estimate, se, bias, Intervals(*ends), draws)
