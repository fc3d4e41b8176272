"""The mixed correlation matrices of many data sets in one call."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from . import _present
from ._arrow import from_arrow
from ._columns import with_columns
from ._engine import Floats, Items, Record, run
from ._matrix import LeftOut, Table, as_names, converted, left_out, named_columns, square_text
from .warnings import signal

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False)
class Matrices(_present.Result):
    """A matrix for each data set. `correlation[k]` and `se[k]` are those of data set k, with NaN for what is not known.

    `pairs` has an array for each field of `Pair`, by data set and then by pair. Its `set` counts from 0, and `name` is
    there for data sets that had names. `kinds`, `levels` and `orders` are those of the first data set.
    """

    estimator: str
    alpha: float
    c: float
    limit: str | None
    correct: float
    transform: str
    confidence: float
    names: tuple[str, ...]
    kinds: tuple[str, ...]
    levels: tuple[tuple[str, ...], ...]
    orders: tuple[str | None, ...]
    left_out: tuple[LeftOut, ...]
    count: int
    correlation: Floats
    se: Floats
    pairs: Mapping[str, NDArray[Any]]
    warnings: tuple[str, ...]
    warning_codes: tuple[str, ...]

    def to_frame(self) -> pandas.DataFrame:
        """A row for each entry of each matrix."""
        return _present.frame(self.pairs)

    def __len__(self) -> int:
        return self.count

    def __repr__(self) -> str:
        known = np.count_nonzero(~np.isnan(self.correlation), axis=0)
        means = np.nansum(self.correlation, axis=0) / np.where(known, known, np.nan)
        return _present.described(self, "matrices", square_text(self.names, means))


def matrix_many(
    data: Iterable[Table] | Mapping[Any, Table] | NDArray[Any], *, diagnose: bool = False, **options: Any,
) -> Matrices:
    """Fits a matrix to every data set, on all cores. A pair that fails has its status, and stops no other.

    Args:
        data: A list or a dict of tables with the same columns, or an array of data sets by rows by columns. The first
            data set settles each column's kind, unless `ordinal` or `continuous` names it.
        diagnose: Whether to look for signs that an entry misleads, as `matrix` does.
        options: Those of `matrix`, but for `by`, `row_misfit`, `resamples` and `seed`.
    """
    arguments = with_columns(options | {"data": None}) | _data_sets(data) | {"diagnose": diagnose}
    arguments |= {name: as_names(options.get(name)) for name in ("ordinal", "continuous", "covariates")}
    fields = run("matrices", arguments)
    columns, notes = left_out(fields)
    signal(notes)
    signal(fields)
    pairs = fields["pairs"]
    if isinstance(data, Mapping):
        labels = [str(name) for name in data]
        pairs = {"set": pairs["set"], "name": tuple(labels[index] for index in pairs["set"])} | pairs
    shape = (fields["count"], len(fields["names"]), len(fields["names"]))
    squares = {name: fields[name].reshape(shape) for name in ("correlation", "se")}
    return Matrices._of(fields | squares | {"pairs": _present.as_columns(pairs), "left_out": columns})


def _data_sets(data: Any) -> Record:
    """The arguments `data` and `names`."""
    if _is_plain(data, dimensions=3):
        count, rows, columns = data.shape
        return {"data": data.transpose(0, 2, 1).reshape(count * columns, rows).T, "names": as_names(range(columns))}
    is_one_table = hasattr(data, "columns") or hasattr(data, "__arrow_c_stream__")
    if is_one_table or not isinstance(data, Iterable) or _is_plain(data, dimensions=2):
        raise TypeError("`data` must be a list of tables, or an array of data sets by rows by columns.")
    tables = list(map(from_arrow, data.values() if isinstance(data, Mapping) else data))
    return {
        "data": Items(table if _is_plain(table, dimensions=2) else _record(table) for table in tables),
        "names": [name for name, _ in named_columns(tables[0])] if tables else None,
    }


def _is_plain(array: Any, dimensions: int) -> bool:
    return type(array) is np.ndarray and array.ndim == dimensions and array.dtype.kind in "iuf"


def _record(table: Any) -> Record:
    return {name: converted(column, name, False) for name, column in named_columns(table)}
