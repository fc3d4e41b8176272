"""Imputed data sets go to the engine as one table, with a column that says which set each row belongs to."""
from __future__ import annotations

import sys
from itertools import count
from typing import Any

import numpy as np

from ._arrow import Labelled, from_arrow
from ._columns import is_column, refuse_misaligned
from ._engine import Record

Columns = list[tuple[str, Any]]
OTHER_CATEGORIES = "A column has other categories in some of the imputed data sets. Give it the same in all."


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
        if is_column(own := options[name]) and len(own) == rows
        and not (isinstance(own, (list, tuple)) and set(map(str, own)) <= set(names))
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
    """Categories keep their order, and nulls stay missing."""
    columns = [from_arrow(column) for column in columns]
    if all(isinstance(column, Labelled) for column in columns):
        return _joined_labels([column.record for column in columns])
    library = type(columns[0]).__module__.partition(".")[0]
    if library == "pandas":
        if len({column.dtype for column in columns if hasattr(column.dtype, "categories")}) > 1:
            raise ValueError(OTHER_CATEGORIES)
        pandas = sys.modules[library]
        return pandas.concat(map(pandas.Series, columns), ignore_index=True)
    if library == "numpy":
        return (np.ma if any(map(np.ma.isMaskedArray, columns)) else np).concatenate(columns)
    return [value for column in columns for value in column]


def _joined_labels(records: list[Record]) -> Labelled:
    if records[0]["ordered"] and len({record["labels"] for record in records}) > 1:
        raise ValueError(OTHER_CATEGORIES)
    places: dict[str, int] = {}
    parts = []
    for record in records:
        own = np.array([np.nan, *(places.setdefault(label, len(places) + 1) for label in record["labels"])])
        parts.append(own[np.nan_to_num(record["values"]).astype(int)])
    values = np.concatenate(parts)
    return Labelled(records[0] | {"values": values, "labels": tuple(places)}, len(values))
