"""The C interface of engine/polyserial.h. ctypes releases the GIL during each call."""
from __future__ import annotations

import ctypes
import os
import struct
import sys
from functools import lru_cache
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]
Record = dict[str, Any]

# UNSUPPORTED is no type of the interface, so the engine refuses the argument by its name.
UNSUPPORTED, NONE, DOUBLE, INT32, INT64, TEXT, LIST, RECORD, FLAG = range(-1, 8)
SCALAR = -1
NUMERIC_TYPES: dict[np.dtype[Any], int] = {np.dtype("f8"): DOUBLE, np.dtype("i4"): INT32, np.dtype("i8"): INT64}
DTYPES = {kind: dtype for dtype, kind in NUMERIC_TYPES.items()}
MILLISECONDS_BETWEEN_INTERRUPT_CHECKS = 50

# In a longer vector, equal texts share an address and are decoded once.
FEW_TEXTS = 16

# polyserial_value: name, data, length, type, columns.
VALUE = struct.Struct("PPqii")

# Views in which an address is an index. Making a ctypes object for each value would take longer than a small fit.
BYTES = memoryview((ctypes.c_char * (1 << 62)).from_address(0)).cast("B")
DOUBLES, COUNTS = BYTES.cast("d"), BYTES.cast("q")

LIBRARY = "libpolyserial" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")

_library = ctypes.CDLL(os.path.join(os.path.dirname(os.path.abspath(__file__)), "engine", LIBRARY))
_start, _wait, _free = _library.polyserial_start, _library.polyserial_wait, _library.polyserial_free
_start.argtypes, _start.restype = [ctypes.c_char_p, ctypes.c_char_p, ctypes.POINTER(ctypes.c_void_p)], ctypes.c_char_p
_wait.argtypes, _wait.restype = [ctypes.c_void_p, ctypes.c_int32], ctypes.c_void_p
_free.argtypes, _free.restype = [ctypes.c_void_p], None


class TooLittleMemory(MemoryError, ValueError):
    """Asking for more than fits in memory is also a fault of the input."""


ERRORS: dict[str, type[Exception]] = {"input": ValueError, "memory": TooLittleMemory, "internal": RuntimeError}


class Items(list[Any]):
    """A list whose items the engine reads one by one. Any other sequence is a vector."""


class Vectors(NamedTuple):
    """Items that are laid out already, as an array of polyserial_value."""

    values: NDArray[Any]
    arrays: list[Any]


def run(operation: str, arguments: Record, watch: Callable[[], None] | None = None) -> Record:
    """Runs a job, and calls `watch` while it waits. The engine checks the arguments, so its errors name them."""
    loan = Loan()
    record = loan.lend_arguments(arguments)

    # The engine writes the handle itself, so no KeyboardInterrupt can come between a job and its release.
    job = ctypes.c_void_p()
    try:
        if failure := _start(operation.encode(), record, job):
            raise RuntimeError(failure.decode(errors="replace"))
        while not (address := _wait(job, MILLISECONDS_BETWEEN_INTERRUPT_CHECKS)):
            if watch:
                watch()
        result: Record = take(*VALUE.unpack_from(BYTES, address)[1:])
    finally:
        _free(job)

    if "error" in result:
        raise ERRORS[result["kind"]](result["error"])
    return result


class About(NamedTuple):
    """The engine that was loaded, and the number of threads that it takes by default."""

    version: str
    instruction_set: str
    threads: int


def about() -> About:
    """Describes the engine that was chosen for this processor."""
    return About(**run("about", {}))


class Loan:
    """Lays values out for the engine, without copying arrays, and keeps their memory alive."""

    def __init__(self) -> None:
        self._kept: list[object] = []

    def lend_arguments(self, arguments: Record) -> bytes:
        fields = [_constant("host", "python")]
        for name, value in arguments.items():
            if type(value) in (str, float, int, bool):
                fields.append(_constant(name, value))
            elif value is not None:
                fields.append((self.lend(value, _name(name)), self))
        self._kept.append([owner for _, owner in fields if owner is not self])
        return VALUE.pack(0, self._bytes(b"".join([field for field, _ in fields])), len(fields), RECORD, 0)

    def lend(self, value: Any, name: int = 0) -> bytes:
        if type(value) is np.ndarray and value.ndim == 1 and (kind := NUMERIC_TYPES.get(value.dtype)):
            return VALUE.pack(name, self._address(value), len(value), kind, 0)
        if value is None:
            return VALUE.pack(name, 0, 0, NONE, 0)
        if isinstance(value, dict):
            fields = b"".join([self.lend(field, self._text(str(key))) for key, field in value.items()])
            return VALUE.pack(name, self._bytes(fields), len(value), RECORD, 0)
        if isinstance(value, Vectors):
            self._kept.append(value)
            return VALUE.pack(name, self._address(value.values), len(value.values), LIST, 0)
        if isinstance(value, Items):
            return VALUE.pack(name, self._bytes(b"".join(map(self.lend, value))), len(value), LIST, 0)
        if hasattr(value, "tolist") and np.asarray(value).dtype.kind in "OU":
            value = value.tolist()
        items = [value] if isinstance(value, str) else value
        if isinstance(items, (list, tuple)) and items and all(item is None or isinstance(item, str) for item in items):
            addresses = struct.pack(f"{len(items)}P", *(0 if item is None else self._text(item) for item in items))
            return VALUE.pack(name, self._bytes(addresses), len(items), TEXT, 0)
        return self._lend_numbers(value, name)

    def _lend_numbers(self, value: Any, name: int) -> bytes:
        try:
            array = np.asarray(value)
        except ValueError:
            return VALUE.pack(name, 0, 1, UNSUPPORTED, 0)
        if array.dtype.kind not in "biuf" or array.ndim > 2:
            return VALUE.pack(name, 0, 1, UNSUPPORTED, 0)
        array = array if array.dtype in NUMERIC_TYPES else array.astype(np.float64)
        columns = array.shape[1] if array.ndim == 2 else 0
        return VALUE.pack(name, self._address(array.ravel("F")), array.size, NUMERIC_TYPES[array.dtype], columns)

    def _address(self, array: Any) -> int:
        try:
            # Several times as quick as array.ctypes, but it needs writable, contiguous memory.
            view = ctypes.c_char.from_buffer(array)
        except (TypeError, ValueError):
            self._kept.append(contiguous := np.ascontiguousarray(array))
            return contiguous.ctypes.data
        self._kept.append(array)
        return ctypes.addressof(view)

    def _bytes(self, content: bytes) -> int:
        return self._address(bytearray(content + b"\0"))

    def _text(self, text: str) -> int:
        return self._bytes(text.replace("\0", " ").encode(errors="replace"))


_NAMES: dict[str, ctypes.Array[ctypes.c_char]] = {}


def _name(name: str) -> int:
    """The address of an argument's name. They are few, and stay for good."""
    if name not in _NAMES:
        _NAMES.setdefault(name, ctypes.create_string_buffer(name.encode()))
    return ctypes.addressof(_NAMES[name])


@lru_cache(maxsize=256, typed=True)
def _constant(name: str, value: object) -> tuple[bytes, Loan]:
    """A loop of calls repeats its options, so each is laid out once."""
    loan = Loan()
    return loan.lend(value, _name(name)), loan


class _FieldNames(dict[int, str]):
    """The name of a field keeps its address."""

    def __missing__(self, address: int) -> str:
        return self.setdefault(address, ctypes.string_at(address).decode())


_FIELD_NAMES = _FieldNames()
_text_at = ctypes.c_char_p.from_address
_few_texts_at = (ctypes.c_char_p * FEW_TEXTS).from_address


def take(data: int, length: int, kind: int, columns: int) -> Any:
    """Copies a value out of the engine's memory. Arrays are read-only, and other sequences are tuples."""
    if kind == TEXT:
        return (_text_at(data).value or b"").decode() if columns == SCALAR else _take_texts(data, length)
    if (dtype := DTYPES.get(kind)) is not None:
        if columns == SCALAR:
            return (DOUBLES if kind == DOUBLE else COUNTS)[data >> 3]
        content = BYTES[data:data + length * dtype.itemsize].tobytes()
        return np.ndarray((length // columns, columns) if columns else length, dtype, content, 0, None, "F")
    if kind == RECORD:
        return {
            _FIELD_NAMES[name]: DOUBLES[at >> 3] if shape == SCALAR and own == DOUBLE else take(at, count, own, shape)
            for name, at, count, own, shape in VALUE.iter_unpack(BYTES[data:data + length * VALUE.size])
        }
    if kind == LIST:
        return tuple(take(*item) for _, *item in VALUE.iter_unpack(BYTES[data:data + length * VALUE.size]))
    return bool(ctypes.c_int32.from_address(data).value) if kind == FLAG else None


def _take_texts(data: int, length: int) -> tuple[str | None, ...]:
    if not length:
        return ()
    if length < FEW_TEXTS:
        return tuple([None if text is None else text.decode() for text in _few_texts_at(data)[:length]])
    addresses = COUNTS[data >> 3:(data >> 3) + length].tolist()
    if addresses[0] and addresses.count(addresses[0]) == length:
        return _take_texts(data, 1) * length
    places = dict(zip(addresses, range(data, data + 8 * length, 8)))
    decoded = {address: (_text_at(place).value or b"").decode() for address, place in places.items() if address}
    return tuple(map(decoded.get, addresses))
