"""What a structural equation model is fitted to."""
from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _present
from ._engine import Floats, Record

if TYPE_CHECKING:
    import pandas


class SampleStatistic(NamedTuple):
    """A threshold, mean, slope, variance or covariance. `name` is lavaan's, as in "y|t1" or "y~~z"."""

    name: str
    kind: str
    variable: str
    other: str
    estimate: float
    se: float


@dataclass(frozen=True, eq=False, repr=False)
class ModelStatistics(_present.Result):
    """A model's `statistics` and their joint `covariance`. Where there are `predictors`, each holds them constant.

    `n` counts the rows that have all predictors and some variable. `levels` is empty for a continuous variable.
    """

    n: int
    variables: tuple[str, ...]
    levels: tuple[tuple[str, ...], ...]
    statistics: tuple[SampleStatistic, ...]
    covariance: Floats
    predictors: tuple[str, ...]
    predictor_means: Floats
    predictor_covariance: Floats

    def to_frame(self) -> pandas.DataFrame:
        """A row for each statistic."""
        return _present.frame(self.statistics)

    def __repr__(self) -> str:
        cells = [[own.name, f"{own.estimate:.3f}", f"{own.se:.3f}"] for own in self.statistics[:20]]
        table = _present.aligned([["", "estimate", "se"], *cells])
        more = ["... to_frame() has all"] * (len(self.statistics) > 20)
        return _present.described({"count": len(self.statistics), "n": self.n}, "statistics", table + more)


def new_statistics(record: Record) -> ModelStatistics:
    columns = (np.asarray(record["statistics"][name], object) for name in SampleStatistic._fields)
    size = len(record["predictors"])
    record.update(
        statistics=tuple(map(SampleStatistic, *columns)),
        predictor_covariance=np.reshape(record["predictor_covariance"], (size, size)),
    )
    return ModelStatistics(**{own.name: record[own.name] for own in fields(ModelStatistics)})
