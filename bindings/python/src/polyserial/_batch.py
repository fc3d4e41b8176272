"""Many polyserial fits in one call."""
from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Iterable, Literal, Mapping, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _present
from ._arrow import from_arrow
from ._choices import (
    Backend, Devices, Estimator, Interval, Optimizer, Precision, StandardErrors, Start, Transform, Values,
)
from ._columns import (
    ROW_CONVERTERS, Converter, as_column, as_continuous, is_column, is_named, refuse_misaligned, with_rules,
)
from ._engine import NUMERIC_TYPES, Counts, Floats, Items, Record, run
from ._vectors import as_vectors
from .warnings import signal

if TYPE_CHECKING:
    import pandas

DataSets = Union[Iterable[ArrayLike], Mapping[str, ArrayLike], ArrayLike]
Texts = NDArray[np.object_]


@dataclass(frozen=True, eq=False, repr=False)
class Batch(_present.Result):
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
    na: Values = None, levels: Values = None, merge_levels: Values = None, keep: Values = None,
    precision: Precision = "double",
    backend: Backend = "auto", device: Devices = None,
) -> Batch:
    """Fits every estimator to every data set, on all cores. A fit that fails has its status, and stops no other.

    Args:
        xs, ys: The data sets' columns: a list, a dict, a data frame or a two-dimensional array. A single column
            serves every data set. `freq`, `sampling_weights` and `cluster` take the same forms.
        alpha, estimator: One or several.
        axis: For two-dimensional arrays: 0 where a data set runs down a column, and 1 where it runs along a row.
        na, keep, levels, merge_levels: They hold for every data set, and call the columns "x" and "y".
        precision: "single" is faster, and keeps each rho within 1e-5.
        backend: "auto" takes an NVIDIA card that is faster than the processor, for a job of some seconds. "gpu" insists
            on one, "simd" keeps to the processor, and "reference" is slow code for checking.
        device: The cards to use, such as "cuda:0" or ["cuda:0", "cuda:1"]. A forked worker uses none.

    The other arguments are those of `fit`.
    """
    arguments = with_rules(dict(locals()))
    del arguments["axis"]
    if axis not in (None, 0, 1):
        raise ValueError("`axis` must be 0 or 1.")
    converters: Record = {"xs": as_continuous, "ys": as_column, **ROW_CONVERTERS}
    given = {name: from_arrow(arguments[name]) for name in converters if arguments[name] is not None}
    if axis is not None and not any(map(_is_matrix, given.values())):
        raise ValueError("`axis` applies only to two-dimensional arrays.")
    sets = {name: _split(own, name, axis) for name, own in given.items()}
    arguments["set_names"] = {name: _names(own) for name, own in given.items()}
    _refuse_misaligned(given, sets)
    arguments |= {name: _converted(own, name, converters[name]) for name, own in sets.items()}

    table = signal(run("many", arguments))["table"]
    cuts = [table.pop(name) for name in list(table) if name.startswith("threshold_")]
    table["thresholds"] = np.array(cuts).reshape(len(cuts), len(table["set"])).T
    if names := _names(ys) or _names(xs):
        table["name"] = tuple(names[index] for index in table["set"])
    absent: Record = dict.fromkeys(("name", "minus_ml", "minus_ml_se", "minus_ml_p_value"))
    return Batch(**absent | _present.as_columns(table))


def _is_matrix(sets: Any) -> bool:
    return isinstance(sets, np.ndarray) and sets.ndim == 2


def _names(sets: Any) -> list[str]:
    return [str(name) for name, _ in sets.items()] if is_named(sets) else []


def _refuse_misaligned(given: Record, sets: Record) -> None:
    """Checks the indexes of frames and of shared columns, and then those of each data set."""
    refuse_misaligned(given)
    lists = {name: own for name, own in sets.items() if isinstance(own, list) and own and hasattr(own[0], "iloc")}
    shared = {name: own for name, own in sets.items() if not isinstance(own, list)}
    for position, columns in enumerate(zip(*lists.values())):
        refuse_misaligned(shared | {f"{name}[{position}]": column for name, column in zip(lists, columns)})


def _split(sets: Any, name: str, axis: int | None) -> Any:
    """A list of the data sets, a plain matrix with one in each column, or the one column that they share."""
    if _is_matrix(sets):
        # A simulation's array would give plausible results either way round, so there is no default.
        if axis is None:
            raise ValueError(
                f"`{name}` has the shape {sets.shape}. "
                "Give axis=0 if each column is a data set, or axis=1 if each row is."
            )
        by_column = sets.T if axis else sets
        return by_column if _is_plain(sets) else list(by_column.T)
    if is_named(sets):
        return [column for _, column in sets.items()]
    if isinstance(sets, str) or not isinstance(sets, Iterable):
        return sets
    if not hasattr(sets, "dtype"):
        return list(sets)
    # What groupby().agg(list) gives.
    return list(sets) if getattr(sets, "ndim", 0) == 1 and is_column(next(iter(sets), None)) else sets


def _is_plain(array: Any) -> bool:
    return type(array) is np.ndarray and array.dtype in NUMERIC_TYPES


def _converted(sets: Any, name: str, convert: Converter) -> Any:
    if _is_matrix(sets):
        return sets
    if not isinstance(sets, list) or (sets and not is_column(sets[0])):
        return convert(sets, f"`{name}`")
    return as_vectors(sets) or Items(
        column if _is_plain(column) else convert(column, f"Data set {number} of `{name}`")
        for number, column in enumerate(sets, 1)
    )
