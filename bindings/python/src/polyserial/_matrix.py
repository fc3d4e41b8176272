"""The mixed correlation matrix of a table."""
from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Iterable, Mapping, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _present
from ._choices import Estimator, Interval, Transform
from ._columns import as_ordinal, is_named, refuse_misaligned, snapshot, with_columns
from ._engine import Counts, Floats, Items, Record, run
from .warnings import signal

if TYPE_CHECKING:
    import pandas


class Pair(NamedTuple):
    """One entry of a matrix. The last three fields are there after a bootstrap."""

    first: str
    second: str
    kind: str
    status: str
    n: int
    rho: float
    se: float
    ci_lower: float
    ci_upper: float
    p_value: float
    warning_codes: str
    bootstrap_se: float | None = None
    percentile_lower: float | None = None
    percentile_upper: float | None = None


class RowMisfits(NamedTuple):
    """For each row: the number of its values, its misfit over all pairs, and the p-value of that under the model."""

    values: Counts
    misfit: Floats
    p_value: Floats


@dataclass(frozen=True, eq=False, repr=False)
class CorrelationMatrix(_present.Result):
    """A matrix of polychoric, polyserial and Pearson correlations. An entry without an estimate is NaN.

    `pairs`, `covariance` and the columns of `draws` are in the order of `numpy.triu_indices(len(names), 1)`. `counts`
    holds each pair's complete rows. `repaired` is the nearest correlation matrix where `correlation` is not positive
    definite. `screened_rows` counts from 0.
    """

    estimator: str
    alpha: float
    c: float
    transform: str
    confidence: float
    names: tuple[str, ...]
    kinds: tuple[str, ...]
    levels: tuple[tuple[str, ...], ...]
    n: int
    correlation: Floats
    se: Floats
    counts: Floats
    pairs: tuple[Pair, ...]
    smallest_eigenvalue: float
    repaired: Floats | None
    largest_change: float
    rows: RowMisfits | None
    screened_rows: Counts
    resamples: int
    seed: int | None
    draws: Floats | None
    warnings: tuple[str, ...]
    warning_codes: tuple[str, ...]
    _arguments: Record

    @cached_property
    def covariance(self) -> Floats:
        """The covariance of all entries. It can be large, so it is computed when it is first read."""
        return cast(Floats, run("covariance", self._arguments)["covariance"])

    def to_frame(self, *, pairs: bool = False) -> pandas.DataFrame:
        """The matrix with its names; or with `pairs`, a row for each entry."""
        if pairs:
            return _present.frame(self.pairs).iloc[:, :None if self.resamples else -len(Pair._field_defaults)]
        return _present.frame(self.correlation, self.names)

    def __repr__(self) -> str:
        shown, ordinal = self.names[:10], self.kinds.count("ordinal")
        cells = [[name, *(f"{rho:.3f}" for rho in row[:10])] for name, row in zip(shown, self.correlation)]
        return _present.lines(
            _present.title_text("Mixed correlations", self.estimator, self.transform, alpha=self.alpha, c=self.c),
            f"{ordinal} ordinal and {len(self.names) - ordinal} continuous columns; {self.n} rows"
            + f", after screening out {len(self.screened_rows)}" * (self._arguments["screen"] is not None),
            *self._orders(),
            *[f"{self.resamples} resamples. Seed: {self.seed}"] * (self.resamples > 0),
            *_present.aligned([["", *shown], *cells]),
            *["... to_frame() has every column"] * (len(self.names) > 10),
            *_present.warning_lines(self.warning_codes, self.warnings),
        )

    def _orders(self) -> list[str]:
        """Two labels need no order of the user's, and the one that they got sets the signs."""
        orders: dict[str, list[str]] = {}
        for name, levels in zip(self.names, self.levels):
            if len(levels) == 2 and "".join(levels).strip("-0123456789."):
                orders.setdefault(" < ".join(levels), []).append(name)
        return [f"{order} in {', '.join(names)}" for order, names in orders.items()]


def matrix(
    data: pandas.DataFrame | Mapping[Any, ArrayLike] | ArrayLike, *,
    estimator: Estimator = "robust", alpha: float | None = None, c: float | None = None,
    ordinal: Iterable[object] | None = None, continuous: Iterable[object] | None = None, transform: Transform = "none",
    freq: ArrayLike | None = None, sampling_weights: ArrayLike | None = None, cluster: ArrayLike | None = None,
    screen: float | None = None, row_misfit: bool = False, resamples: int | None = None, seed: int | None = None,
    interval: Interval = "fisher", confidence: float = 0.95, threads: int | None = None,
) -> CorrelationMatrix:
    """Fits each pair of columns to the rows that have both values. A pair that fails stops no other.

    Args:
        data: A data frame, a dict of columns, or an array with a column for each variable, named "0", "1" and so on.
        alpha: The robust estimator's constant for pairs with a continuous column. By default 0.5.
        c: Its constant for pairs of ordinal columns. By default 0.6.
        ordinal, continuous: Names of columns to take so. Otherwise categories are ordinal, and so are numbers with at
            most 12 values that repeat.
        screen: Fits again without the rows whose misfit has a p-value below this, such as 0.001.
        row_misfit: Whether to give each row's misfit in `rows`, as screening does anyway.
        resamples, seed: For a bootstrap of the whole matrix.

    The other arguments are those of `fit`.
    """
    given = dict(locals())
    columns = _named_columns(data)
    rows = {name: given[name] for name in ("freq", "sampling_weights", "cluster")}
    refuse_misaligned({f'data["{name}"]': column for name, column in columns} | rows)
    arguments = with_columns(given) | {
        "data": Items(as_ordinal(column, f'Column "{name}" of `data`') for name, column in columns),
        "names": [name for name, _ in columns] or None,
        "ordinal": _names(ordinal),
        "continuous": _names(continuous),
    }
    fields = signal(run("matrix", arguments))
    table = {name: np.asarray(column, object) for name, column in fields["pairs"].items()}
    fields.update(
        pairs=tuple(Pair(**dict(zip(table, row))) for row in zip(*table.values())),
        rows=fields["rows"] and RowMisfits(**fields["rows"]), _arguments=snapshot(arguments),
    )
    return CorrelationMatrix(**fields)


def _named_columns(data: Any) -> list[tuple[str, Any]]:
    if is_named(data):
        return [(str(name), column) for name, column in data.items()]
    if isinstance(data, np.ndarray) and data.ndim == 2:
        return [(str(index), column) for index, column in enumerate(data.T)]
    raise TypeError("`data` must be a pandas data frame, a dict of columns or a two-dimensional array.")


def _names(names: Any) -> list[str] | None:
    if isinstance(names, Iterable) and not isinstance(names, str):
        return [str(name) for name in names]
    return None if names is None else [str(names)]
