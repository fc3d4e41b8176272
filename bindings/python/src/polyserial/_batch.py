"""Many polyserial fits in one call."""
from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Iterable, Literal, Mapping, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _present
from ._choices import Estimator, Interval, Optimizer, StandardErrors, Start, Transform
from ._columns import ROW_CONVERTERS, Converter, as_numbers, as_ordinal
from ._engine import NUMERIC_TYPES, Counts, Floats, Items, Record, run
from ._vectors import as_vectors
from .warnings import signal

if TYPE_CHECKING:
    import pandas

DataSets = Union[Iterable[ArrayLike], Mapping[str, ArrayLike], ArrayLike]
Texts = NDArray[np.object_]


@dataclass(frozen=True, eq=False, repr=False)
class Batch:
    """Arrays with an entry for each fit, by data set and then by estimator. `set` counts from 0.

    `name` is there for data sets that had names, and the three of `minus_ml` where maximum likelihood is among the
    estimators and `diagnose` is set. `thresholds` has a row for each fit, padded with NaN.
    """

    set: Counts
    name: Texts | None
    estimator: Texts
    alpha: Floats
    status: Texts
    n: Counts
    n_dropped: Counts
    rho: Floats
    se: Floats
    ci_lower: Floats
    ci_upper: Floats
    p_value: Floats
    mu: Floats
    sigma2: Floats
    point_polyserial: Floats
    objective: Floats
    minus_ml: Floats | None
    minus_ml_se: Floats | None
    minus_ml_p_value: Floats | None
    thresholds: Floats
    warning_codes: Texts

    def to_frame(self) -> pandas.DataFrame:
        """A row for each fit."""
        columns = {field.name: getattr(self, field.name) for field in fields(self)[:-2]}
        columns |= {f"threshold_{k}": column for k, column in enumerate(self.thresholds.T, 1)}
        columns["warning_codes"] = self.warning_codes
        return _present.frame({name: column for name, column in columns.items() if column is not None})

    def __len__(self) -> int:
        return len(self.rho)

    def __repr__(self) -> str:
        shown = ("set" if self.name is None else "name", "estimator", "alpha", "status", "n", "rho", "se")
        return _present.lines(*_present.table_text({name: getattr(self, name) for name in shown}))


def fit_many(
    xs: DataSets, ys: DataSets, alpha: float | Sequence[float] | Floats | None = None, *,
    axis: Literal[0, 1] | None = None,
    estimator: Estimator | Sequence[Estimator] = "robust", transform: Transform = "none",
    freq: DataSets | None = None, sampling_weights: DataSets | None = None, cluster: DataSets | None = None,
    scores: ArrayLike | None = None, start: Start | ArrayLike = "auto", optimizer: Optimizer = "auto",
    se: StandardErrors = "auto", interval: Interval = "fisher", confidence: float = 0.95,
    diagnose: bool = False, threads: int | None = None,
) -> Batch:
    """Fits every estimator to every data set, on all cores. A fit that fails has its status, and stops no other.

    Args:
        xs, ys: The data sets' columns: a list, a dict, a data frame or a two-dimensional array. A single column
            serves every data set. `freq`, `sampling_weights` and `cluster` take the same forms.
        alpha, estimator: One or several.
        axis: For two-dimensional arrays: 0 where a data set runs down a column, and 1 where it runs along a row.

    The other arguments are those of `fit`.
    """
    arguments = dict(locals())
    del arguments["axis"]
    if axis not in (None, 0, 1):
        raise ValueError("`axis` must be 0 or 1.")
    converters: Record = {"xs": as_numbers, "ys": as_ordinal, **ROW_CONVERTERS}
    given = {name: arguments[name] for name in converters if arguments[name] is not None}
    if axis is not None and not any(map(_is_matrix, given.values())):
        raise ValueError("`axis` applies only to two-dimensional arrays.")
    arguments |= {name: _each_set(sets, name, converters[name], axis) for name, sets in given.items()}

    table = signal(run("many", arguments))["table"]
    cuts = [table.pop(name) for name in list(table) if name.startswith("threshold_")]
    table["thresholds"] = np.array(cuts).reshape(len(cuts), len(table["set"])).T
    if names := _names(ys) or _names(xs):
        table["name"] = tuple(names[index] for index in table["set"])
    absent: Record = dict.fromkeys(("name", "minus_ml", "minus_ml_se", "minus_ml_p_value"))
    return Batch(**absent | _present.as_columns(table))


def _is_matrix(sets: Any) -> bool:
    return isinstance(sets, np.ndarray) and sets.ndim == 2


def _is_named(sets: Any) -> bool:
    return isinstance(sets, Mapping) or hasattr(sets, "columns")


def _names(sets: Any) -> list[str]:
    return [str(name) for name, _ in sets.items()] if _is_named(sets) else []


def _each_set(sets: Any, name: str, convert: Converter, axis: int | None) -> Any:
    if _is_matrix(sets):
        # A simulation's array would give plausible results either way round, so there is no default.
        if axis is None:
            raise ValueError(
                f"`{name}` has the shape {sets.shape}. "
                "Give axis=0 if each column is a data set, or axis=1 if each row is."
            )
        by_column = sets.T if axis else sets
        if type(sets) is np.ndarray and sets.dtype in NUMERIC_TYPES:
            return by_column
        sets = list(by_column.T)
    elif _is_named(sets):
        sets = [column for _, column in sets.items()]
    elif isinstance(sets, Iterable) and not isinstance(sets, str) and not hasattr(sets, "dtype"):
        sets = list(sets)

    if not isinstance(sets, list) or (sets and (isinstance(sets[0], str) or not hasattr(sets[0], "__len__"))):
        return convert(sets, f"`{name}`")
    return as_vectors(sets) or Items(
        column if type(column) is np.ndarray and column.dtype in NUMERIC_TYPES
        else convert(column, f"Data set {number} of `{name}`")
        for number, column in enumerate(sets, 1)
    )
