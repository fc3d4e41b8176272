"""Turns sequences, arrays and the columns of data frames into what the engine reads. It imports only numpy."""
from __future__ import annotations

import datetime
import numbers
from typing import Any, Callable, Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrow import Labelled, from_arrow
from ._engine import Items, Record


class Unusable(TypeError):
    """A column that holds neither numbers nor labels."""

    def __init__(self, title: str, holds: str) -> None:
        super().__init__(f"{title} must hold numbers or labels, not {holds}.")
        self.holds = holds


def as_numbers(column: ArrayLike, title: str) -> NDArray[Any]:
    if isinstance(array := as_continuous(column, title), dict):
        raise TypeError(f"{title} must hold numbers.")
    return array


def as_continuous(column: Any, title: str) -> NDArray[Any] | Record:
    """Text may be numbers among marks for what is missing, so the engine reads it. True is 1."""
    if isinstance(column := _unwrapped(column), Labelled):
        record = _usable(column.record, title)
        return record if record["text"] or record["ordered"] else record["values"] - 1
    array = _as_array(column, title)
    if not _holds_numbers(array):
        return _as_text(array, title)
    return array.astype(np.float64) if array.dtype.kind == "O" else array


def as_column(column: Any, title: str) -> NDArray[Any] | Record:
    """Numbers as they are, and labels as the values 1, 2, 3 and so on. The engine decides kinds and orders."""
    if isinstance(column := _unwrapped(column), Labelled):
        return _usable(column.record, title)
    if (categorical := _as_categorical(column)) is not None:
        values = np.where(categorical.codes < 0, np.nan, categorical.codes + 1.0)
        labels = [_label(label) for label in categorical.categories]
        return {"values": values, "labels": labels, "ordered": bool(categorical.ordered)}

    array = _as_array(column, title)
    if array.dtype.kind == "b" or (array.dtype.kind == "O" and _types_in(array) in ({bool}, {np.bool_})):
        return {"values": array.astype(np.float64) + 1, "labels": ["False", "True"], "ordered": False}
    return as_continuous(array, title)


def as_identifiers(column: Any, title: str) -> NDArray[Any] | Record:
    """A column that only tells groups or clusters apart, as a date can, or a number too long for a float."""
    if isinstance(column := _unwrapped(column), Labelled):
        return column.record | {"unusable": None} if column.record["labels"] else _usable(column.record, title)
    if _as_categorical(column) is not None:
        return as_column(column, title)
    if hasattr(getattr(column, "dtype", None), "na_value") and column.dtype.kind in "iu":
        # numpy would make floats of pandas's nullable integers.
        column = column.astype(object)
    array = _as_array(column, title)
    if array.dtype.kind == "M":
        array = np.where(np.isnat(array), "", np.datetime_as_string(array, "auto"))
    return as_column(array, title) if array.dtype.kind in "bfi" else _factorized(array.tolist())


def as_rule(rule: Any) -> Any:
    """`na`, `keep`, `levels` or `merge_levels`: values for every column, several such lists, or a dict by column."""
    if isinstance(rule, Mapping):
        return {"" if name is None else str(name): as_rule(values) for name, values in rule.items()}
    rule = rule.to_pylist() if hasattr(rule, "to_pylist") else rule
    values = list(rule) if is_column(rule) or isinstance(rule, Iterator) else [rule]
    if values and all(map(is_column, values)):
        return Items(map(as_rule, values))
    are_numbers = all(_is_number(value) and not isinstance(value, (bool, np.bool_)) for value in values)
    return values if are_numbers else [_label(value) for value in values]


Converter = Callable[[Any, str], Any]
ROW_CONVERTERS: dict[str, Converter] = {
    "freq": as_continuous, "sampling_weights": as_continuous, "cluster": as_identifiers,
}
RULES = ("na", "keep", "levels", "merge_levels")
CONVERTED = {*RULES, *ROW_CONVERTERS}


def with_columns(arguments: Record, **converters: Converter) -> Record:
    """The arguments, with these columns converted, and also the rows' weights and clusters unless they are names."""
    converters |= {
        name: convert for name, convert in ROW_CONVERTERS.items()
        if arguments.get(name) is not None and not ("data" in arguments and not is_column(arguments[name]))
    }
    refuse_misaligned({name: arguments[name] for name in converters})
    return with_rules(arguments) | {name: convert(arguments[name], f"`{name}`") for name, convert in converters.items()}


def pair_arguments(given: Record, function: Callable[..., Any], as_x: Converter) -> Record:
    """The arguments of a function of x and y. Its defaults are the engine's too, and a loop should not pay for them."""
    defaults = function.__kwdefaults__ or {}
    arguments = {name: value for name, value in given.items() if value is not defaults.get(name)}
    x, y = given["x"], given["y"]
    are_plain = type(x) is type(y) is np.ndarray and x.ndim == y.ndim == 1
    if are_plain and x.dtype.kind in "if" and y.dtype.kind in "if" and CONVERTED.isdisjoint(arguments):
        return arguments
    return with_columns(arguments | {"x": x, "y": y}, x=as_x, y=as_column)


def with_rules(arguments: Record) -> Record:
    rules = (name for name in RULES if arguments.get(name) is not None)
    return arguments | {name: as_rule(arguments[name]) for name in rules}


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


def is_column(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, (str, bytes))


def is_named(columns: Any) -> bool:
    return isinstance(columns, Mapping) or (hasattr(columns, "columns") and hasattr(columns, "items"))


def _unwrapped(column: Any) -> Any:
    """A column of Arrow's, also where it is the only one of its table."""
    if type(column) is np.ndarray or (own := from_arrow(column)) is column:
        return column
    return next(iter(own.values())) if isinstance(own, dict) and len(own) == 1 else own


def _usable(record: Record, title: str) -> Record:
    if record["unusable"]:
        raise Unusable(title, record["unusable"])
    return record


def _holds_numbers(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "biuf" or (array.dtype.kind == "O" and all(map(_is_number, array)))


def _types_in(array: NDArray[Any]) -> set[type]:
    return {type(value) for value in array.tolist() if not (isinstance(value, float) and value != value)}


def _as_text(array: NDArray[Any], title: str) -> Record:
    if array.dtype.kind in "Mm":
        raise Unusable(title, "dates or durations")
    for kind in sorted(_types_in(array), key=str):
        if issubclass(kind, datetime.date):
            raise Unusable(title, "dates or durations")
        if not issubclass(kind, (str, bytes, numbers.Real, np.bool_)):
            raise Unusable(title, f"values of type {kind.__name__}")
    return _factorized(array.tolist())


def _factorized(values: list[Any]) -> Record:
    seen: dict[object, int] = {}
    positions = [seen.setdefault(value, len(seen) + 1) if value == value else np.nan for value in values]
    return {"values": np.array(positions, np.float64), "labels": [_label(value) for value in seen], "text": True}


def _label(value: object) -> str:
    try:
        return value.decode() if isinstance(value, bytes) else str(value)
    except UnicodeDecodeError:
        raise ValueError(f'{value!r} is not valid UTF-8. Decode the column first, as with .decode("cp1252").') from None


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
        raise TypeError(f"{title} must be a sequence, an array or a column, not {type(column).__name__}.")
    if array.shape[1:] not in ((), (1,)):
        raise ValueError(f"{title} must be one column, but has the shape {array.shape}.")

    array = array.reshape(-1)
    if array.dtype.kind in "OT":
        array = np.where([_is_missing(value) for value in array], np.nan, array.astype(object))
    return array


def _is_missing(value: object) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _is_number(value: object) -> bool:
    return isinstance(value, (numbers.Number, np.bool_)) and not isinstance(value, complex)
