"""Imputed data sets go to the engine as one table, with a column that says which set each row belongs to."""
from __future__ import annotations

import sys
from itertools import count
from typing import Any

import numpy as np

from ._columns import is_column, refuse_misaligned
from ._engine import Record

Columns = list[tuple[str, Any]]


def stacked(sets: list[Columns], options: Record) -> Record:
    """The arguments of `matrix` for these sets. What is given for each row holds in every set."""
    if options["imputation"] is not None:
        raise ValueError("`imputation` names a column of one long table. Leave it out where `data` holds several.")
    shapes = [[(name, len(column)) for name, column in columns] for columns in sets]
    if not shapes or not shapes[0] or any(shape != shapes[0] for shape in shapes):
        raise ValueError("The imputed data sets in `data` must all have the same columns and rows.")

    names, rows = [name for name, _ in sets[0]], shapes[0][0][1]
    per_row = {
        name: own for name in ("freq", "sampling_weights", "cluster", "by")
        if is_column(own := options[name]) and len(own) == rows and not all(str(value) in names for value in own)
    }
    refuse_misaligned({f'data[0]["{name}"]': column for name, column in sets[0]} | per_row)
    data = {name: _joined([columns[j][1] for columns in sets]) for j, name in enumerate(names)}
    if len(data) < len(names):
        raise ValueError("`data` has several columns of the same name. Rename them.")
    numbering = next(name for marks in count() if (name := ".imp" + "_" * marks) not in data)
    data[numbering] = np.repeat(np.arange(1, len(sets) + 1), rows)
    repeated = {name: _joined([own] * len(sets)) for name, own in per_row.items()}
    return options | repeated | {"data": data, "imputation": numbering}


def _joined(columns: list[Any]) -> Any:
    """Each library joins its own columns, so that categories keep their order and nulls stay missing."""
    library = type(columns[0]).__module__.partition(".")[0]
    module = sys.modules[library]
    if library == "pandas":
        if len({column.dtype for column in columns if hasattr(column.dtype, "categories")}) > 1:
            raise ValueError("A column has other categories in some of the imputed data sets. Give it the same in all.")
        return module.concat(map(module.Series, columns), ignore_index=True)
    if library == "polars":
        return module.concat(columns)
    if library == "pyarrow":
        return module.chunked_array([chunk for column in columns for chunk in getattr(column, "chunks", [column])])
    if library == "numpy":
        return (np.ma if any(map(np.ma.isMaskedArray, columns)) else np).concatenate(columns)
    return [value for column in columns for value in column]
