"""Turns sequences, numpy arrays and pandas columns into what the engine reads. It never imports pandas."""
from __future__ import annotations

import numbers
from typing import Any, Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._engine import Items, Record


def as_numbers(column: ArrayLike, title: str) -> NDArray[Any]:
    array = _as_array(column, title)
    if array.dtype.kind == "O" and all(map(_is_number, array)):
        return array.astype(np.float64)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{title} must hold numbers.")
    return array


def as_ordinal(column: ArrayLike, title: str) -> NDArray[Any] | Record:
    """Numbers as they are. Categories become the values 1, 2, 3 and so on, with their labels."""
    if (categorical := _as_categorical(column)) is not None:
        labels = [str(label) for label in categorical.categories]
        values = np.where(categorical.codes < 0, np.nan, categorical.codes + 1.0)
        return _labelled(values, labels, categorical.ordered, title)

    array = _as_array(column, title)
    if array.dtype.kind == "b":
        return _labelled(array + 1.0, ["False", "True"], True, title)
    if array.dtype.kind in "OU" and all(isinstance(value, str) for value in array if value == value):
        labels = sorted({str(value) for value in array if value == value})
        positions = {label: position for position, label in enumerate(labels, 1)}
        return _labelled(np.array([positions.get(value, np.nan) for value in array]), labels, False, title)
    try:
        return as_numbers(array, title)
    except TypeError:
        raise TypeError(f"{title} must hold numbers or ordered categories.") from None


def as_clusters(column: ArrayLike, title: str) -> NDArray[Any]:
    """Only whether two rows share a cluster matters, so any kind of identifier will do."""
    array = _as_array(column, title)
    if array.dtype.kind in "iu":
        # Identifiers can have more digits than a float.
        return np.searchsorted(np.unique(array), array)
    if array.dtype.kind == "f":
        return array
    seen: dict[object, int] = {}
    return np.array([seen.setdefault(value, len(seen)) if value == value else np.nan for value in array])


Converter = Callable[[Any, str], Any]
ROW_CONVERTERS: dict[str, Converter] = {"freq": as_numbers, "sampling_weights": as_numbers, "cluster": as_clusters}


def with_columns(arguments: Record, **converters: Converter) -> Record:
    """The arguments, with these columns converted, and also the rows' weights and clusters."""
    converters |= {name: convert for name, convert in ROW_CONVERTERS.items() if arguments.get(name) is not None}
    refuse_misaligned({name: arguments[name] for name in converters})
    return arguments | {name: convert(arguments[name], f"`{name}`") for name, convert in converters.items()}


def refuse_misaligned(columns: Record) -> None:
    """Rows pair up by position, which a user of pandas would not expect after sorting one column, or its dropna()."""
    indexes = [(name, column.index) for name, column in columns.items() if hasattr(column, "iloc")]
    for name, index in indexes[1:]:
        first_name, first = indexes[0]
        if len(index) == len(first) and not index.equals(first):
            raise ValueError(
                f"`{name}` has another index than `{first_name}`. "
                "Align them, or use reset_index(drop=True) on both to pair their rows by position."
            )


def is_named(columns: Any) -> bool:
    return isinstance(columns, Mapping) or (hasattr(columns, "columns") and hasattr(columns, "items"))


def snapshot(value: Any) -> Any:
    """A copy that later changes to the caller's arrays do not reach."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, dict):
        return {name: snapshot(field) for name, field in value.items()}
    if isinstance(value, (list, tuple)):
        return (Items if isinstance(value, Items) else list)(map(snapshot, value))
    return np.array(value)


def _labelled(values: NDArray[Any], labels: list[str], is_ordered: bool, title: str) -> Record:
    if len(labels) > 2 and not is_ordered:
        raise ValueError(
            f"{title} has {len(labels)} levels and no order. "
            "If it is ordinal, use pandas.Categorical(..., categories=[...], ordered=True)."
        )
    return {"values": values, "labels": labels}


def _as_categorical(column: Any) -> Any:
    if hasattr(column, "iloc") and column.shape[1:] == (1,):
        column = column.iloc[:, 0]
    return getattr(column, "array", column) if hasattr(getattr(column, "dtype", None), "categories") else None


def _as_array(column: Any, title: str) -> NDArray[Any]:
    """One dimension, with NaN for each way of marking what is missing."""
    if isinstance(column, np.ndarray) and hasattr(column, "filled"):
        column = np.where(getattr(column, "mask"), np.nan, column.astype(object))
    try:
        # numpy would turn a NaN among words into the word "nan".
        is_mixed = isinstance(column, (list, tuple)) and any(isinstance(value, (str, list)) for value in column)
        array = np.asarray(column, object if is_mixed else None)
    except ValueError:
        raise TypeError(f"{title} must be one column of values.") from None
    if array.ndim == 0:
        raise TypeError(f"{title} must be a sequence, an array or a pandas column, not {type(column).__name__}.")
    if array.shape[1:] not in ((), (1,)):
        raise ValueError(f"{title} must be one column, but has the shape {array.shape}.")

    array = array.reshape(-1)
    if array.dtype.kind == "O":
        array = np.where([_is_missing(value) for value in array], np.nan, array)
    return array


def _is_missing(value: object) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _is_number(value: object) -> bool:
    return isinstance(value, (numbers.Number, np.bool_)) and not isinstance(value, complex)
