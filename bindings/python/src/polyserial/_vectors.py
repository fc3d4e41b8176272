"""Lays out thousands of numpy vectors at once.

Asking each array for its address takes a tenth as long as fitting it, and on one thread. This reads the addresses from
the arrays' headers instead, as numpy's C macros do, which is why their layout is the same in numpy 1 and 2.
"""
from __future__ import annotations

import sys
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._engine import NUMERIC_TYPES, Vectors

# The words of PyArrayObject that follow its PyObject.
DATA, DIMENSIONS, DTYPE, FLAGS = 0, 1, 5, 6
C_CONTIGUOUS = 1
VALUES = np.dtype([("name", "u8"), ("data", "u8"), ("length", "i8"), ("type", "i4"), ("columns", "i4")])


def as_vectors(arrays: list[Any]) -> Vectors | None:
    """None unless all are contiguous vectors of one type that the engine takes."""
    arrays = list(arrays)
    if sys.implementation.name != "cpython" or set(map(type, arrays)) != {np.ndarray}:
        return None

    # The view spans all of the headers, and only they are read.
    headers = np.fromiter(map(id, arrays), np.int64, len(arrays)) + object.__basicsize__
    lowest = int(headers.min())
    positions = (headers - lowest) // 8
    span = {"data": (lowest, True), "shape": (int(positions.max()) + FLAGS + 1,), "typestr": "=i8", "version": 3}
    words: Any = np.asarray(SimpleNamespace(__array_interface__=span))
    first = arrays[0]
    if not (
        first.dtype in NUMERIC_TYPES
        and words[positions[0] + DATA] == first.ctypes.data
        and (words[positions + DTYPE] == id(first.dtype)).all()
        and (words[positions + DIMENSIONS].astype(np.int32) == 1).all()
        and (words[positions + FLAGS] & C_CONTIGUOUS).all()
    ):
        return None

    values = np.zeros(len(arrays), VALUES)
    values["data"], values["type"] = words[positions + DATA], NUMERIC_TYPES[first.dtype]
    values["length"] = np.fromiter(map(len, arrays), np.int64, len(arrays))
    return Vectors(values, arrays)
