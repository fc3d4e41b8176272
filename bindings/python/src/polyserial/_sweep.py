"""Simulation studies."""
from __future__ import annotations

import os
import sys
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Callable, Mapping, Union

import numpy as np
from numpy.typing import NDArray

from . import _present
from ._choices import Backend, Devices, Precision
from ._engine import Items, Record, run
from .warnings import signal

if TYPE_CHECKING:
    import pandas

Design = Union[str, "os.PathLike[str]", Mapping[str, Any], "Sweep"]


class Table(dict[str, NDArray[Any]]):
    """Columns by name, which pandas and polars take as they are."""

    def to_frame(self) -> pandas.DataFrame:
        """The same as a data frame."""
        return _present.frame(dict(self))


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(_present.Result):
    """A simulation study's results.

    `cells` has a row for each condition, method and kind of pair, as in summary.csv. `fits` has a row for each
    estimate, with the factors that vary. `design` is the design as TOML, unless a C# generator drew the data.
    """

    name: str
    design: str | None
    reps: int
    seed: int
    precision: str
    backends: tuple[str, ...]
    complete: bool
    missing: tuple[str, ...]
    cells: Table
    fits: Table | None
    data_factors: tuple[str, ...]
    fit_factors: tuple[str, ...]
    heading: tuple[str, ...]
    notes: tuple[str, ...]
    folder: str | None
    warnings: tuple[str, ...]
    warning_codes: tuple[str, ...]

    def to_frame(self) -> pandas.DataFrame:
        """A row for each cell."""
        return self.cells.to_frame()

    def __repr__(self) -> str:
        measures = ("bias", "rmse", "coverage", "rejection", "recall", "false_flag")
        known = [name for name in measures if not np.isnan(self.cells[name]).all()]
        shown = {name: self.cells[name] for name in ("condition", *self.data_factors, "method", "n_failed", *known)}
        return _present.lines(*self.heading, *_present.table_text(shown, most_rows=30), *self.notes)


def simulate(
    design: Design, out: str | os.PathLike[str] | None = None, *, reps: int | None = None, seed: int | None = None,
    extend: bool = False, fits: bool = True, progress: bool | Callable[[int, int], object] | None = None,
    threads: int | None = None, precision: Precision = "double", backend: Backend = "auto", device: Devices = None,
) -> Sweep:
    """Runs every combination of a design's factors, on all cores or a GPU.

    Args:
        design: A dict of a design's keys; a preset's name; a TOML file or its text; or a sweep or its folder.
        out: The sweep's folder. After Ctrl-C, the same call goes on where it stopped. With None nothing is kept.
        reps, seed: In place of the design's.
        extend: Whether `out` may hold fewer repetitions, which are then kept.
        fits: Whether to read every fit into a table. A vast sweep is refused without False.
        progress: Whether to count the fits on standard error, which is the default in a terminal or a notebook; or a
            function that is told the fits that are done, and their total.
        precision, backend, device: For polyserial pairs, as in `fit_many`.
    """
    # It would add a tenth to the time that importing the package takes.
    import tempfile

    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    arguments = _as_design(design, seed) | {
        "reps": design.reps if reps is None and isinstance(design, Sweep) else reps, "extend": extend, "fits": fits,
        "threads": threads, "precision": precision, "backend": backend, "device": device,
    }
    with ExitStack() as stack:
        folder = _path(out) if out is not None else stack.enter_context(
            tempfile.TemporaryDirectory(prefix="sweep", ignore_cleanup_errors=True)
        )
        watcher = _Watcher(folder, progress if callable(progress) else None)
        stack.callback(watcher.end)
        result = run("simulate", arguments | {"out": folder}, watcher.update if progress else None)
    return _as_sweep(signal(result), None if out is None else folder)


def read_sweep(dir: str | os.PathLike[str], *, fits: bool = True) -> Sweep:
    """Reads a sweep from a folder that any front end wrote, and warns if it lacks repetitions."""
    return _as_sweep(signal(run("sweep", {"dir": _path(dir), "fits": fits})), _path(dir))


def draw(design: Design, condition: int = 0, reps: int = 1, *, first: int = 0, seed: int | None = None) -> list[Table]:
    """The data sets that a sweep of the design fits, for other software. Contaminated rows come first.

    Args:
        condition: As the sweep's `cells` number it.
        reps, first: How many data sets to draw, and the repetition of the first.

    Levels count from 1. They are integers, unless the column has a missing value, which is NaN.
    """
    drawn = run("draw", _as_design(design, seed) | {"condition": condition, "reps": reps, "first": first})
    return [
        Table(
            (name, values.astype(np.int64 if levels and not np.isnan(values).any() else np.float64))
            for (name, values), levels in zip(columns.items(), drawn["levels"])
        )
        for columns in drawn["sets"]
    ]


class _Watcher:
    """Tells of each change in a sweep's progress: to a function, or on one line that is written over."""

    def __init__(self, folder: str, report: Callable[[int, int], object] | None) -> None:
        self._folder, self._report, self._shown = folder, report, ""

    def update(self) -> None:
        step = run("progress", {"out": self._folder})
        if step["total"] and step["text"] != self._shown:
            self._shown = step["text"]
            if self._report:
                self._report(step["done"], step["total"])
            else:
                print("\r" + self._shown, end="", file=sys.stderr, flush=True)

    def end(self) -> None:
        if self._shown and not self._report:
            print("\r" + " " * len(self._shown), end="\r", file=sys.stderr, flush=True)


def _path(path: Any) -> Any:
    return os.path.expanduser(os.fspath(path)) if isinstance(path, (str, os.PathLike)) else path


def _as_design(design: Design, seed: int | None) -> Record:
    if isinstance(design, Sweep):
        return {"design": design.design, "seed": design.seed if seed is None else seed}
    return {"design": _as_keys(design) if isinstance(design, Mapping) else _path(design), "seed": seed}


def _as_keys(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _as_keys(own) for key, own in value.items()}
    if isinstance(value, (list, tuple)) and not all(isinstance(item, (int, float, np.number)) for item in value):
        return Items(map(_as_keys, value))
    return value


def _as_sweep(result: Record, folder: str | None) -> Sweep:
    del result["axis"]
    cells = Table(_present.as_columns(result["cells"]))
    fits = None
    if result["fits"] is not None:
        own = result["fits"]
        factors = {name: cells[name][own["cell"]] for name in ("condition", *result["data_factors"], "method")}
        fits = Table(_present.as_columns({"cell": own["cell"]} | factors | own))
    return Sweep._of(result | {"cells": cells, "fits": fits, "folder": folder})
