"""Takes whatever offers Arrow's PyCapsule interface, such as polars, pyarrow and DuckDB. The engine reads it."""
from __future__ import annotations

import ctypes
from dataclasses import dataclass
from typing import Any

from ._engine import Record, run

_address_in = ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


@dataclass
class Labelled:
    """A column of anything but numbers, as the engine takes it."""

    record: Record
    rows: int

    def __len__(self) -> int:
        return self.rows


def from_arrow(value: Any) -> Any:
    """A table as a dict of columns, and a column as an array or as Labelled. Any other value stays as it is."""
    if hasattr(getattr(value, "dtype", None), "pyarrow_dtype"):
        value = getattr(value, "array", value).__arrow_array__()
    if hasattr(value, "iloc"):
        # pandas would need pyarrow for its other types.
        return value
    if hasattr(value, "__arrow_c_stream__"):
        capsules = {"stream": (value.__arrow_c_stream__(), b"arrow_array_stream")}
    elif hasattr(value, "__arrow_c_array__"):
        capsules = dict(zip(("schema", "array"), zip(value.__arrow_c_array__(), (b"arrow_schema", b"arrow_array"))))
    else:
        return value

    read = run("arrow", {name: [_address_in(*capsule)] for name, capsule in capsules.items()})
    columns = [Labelled(own, read["rows"]) if isinstance(own, dict) else own for own in read["columns"]]
    if read["names"] is None:
        return columns[0]
    if len(set(read["names"])) < len(columns):
        raise ValueError(f'The table has several columns called "{max(read["names"], key=read["names"].count)}".')
    return dict(zip(read["names"], columns))
