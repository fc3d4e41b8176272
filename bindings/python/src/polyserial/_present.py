"""What the kinds of result share."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterable, TypeVar

import numpy as np

from ._engine import Items, Record, run

if TYPE_CHECKING:
    import pandas

Kind = TypeVar("Kind", bound="Result")

# The engine reads none of these when it is handed a result.
BULKY = ("pairs", "draws", "covariance", "statistics", "statuses", "_details")


class Result:
    """The base of the frozen results, whose arrays are read-only."""

    @classmethod
    def _of(cls: type[Kind], fields: Record) -> Kind:
        """A frozen class's own constructor sets its fields one by one, which a loop of small fits would notice."""
        result = object.__new__(cls)
        if "kept" in fields:
            fields["_kept"] = fields.pop("kept")
        vars(result).update(fields)
        return result

    def _ask(self, operation: str, **more: Any) -> Record:
        """What is slow to compute waits until it is asked for. The result holds all that this takes."""
        return run(operation, {"result": as_record(self)} | more)

    def __setstate__(self, fields: Record) -> None:
        """pickle and copy make arrays writable again."""
        vars(self).update(fields)
        freeze(tuple(fields.values()))


def as_record(value: Any) -> Any:
    """A result as the engine reads it. One of an earlier release has its arguments, which the engine migrates."""
    if isinstance(value, Result):
        fields = {name: own for name, own in vars(value).items() if name not in BULKY}
        return {name.lstrip("_"): own if name == "_arguments" else as_record(own) for name, own in fields.items()}
    if isinstance(value, dict):
        return {name: as_record(own) for name, own in value.items()}
    if hasattr(value, "_asdict"):
        return value._asdict()
    if isinstance(value, tuple) and value and hasattr(value[0], "_fields"):
        return dict(zip(value[0]._fields, zip(*value)))
    return Items(value) if isinstance(value, tuple) and value and isinstance(value[0], (tuple, np.ndarray)) else value


def described(result: Result | Record, kind: str, table: Iterable[str] = ()) -> str:
    """The engine words a result. The table stands between its heading and its warnings."""
    text = run("describe", {"result": as_record(result), "kind": kind})
    return lines(*text["above"], *table, *text["below"])


def freeze(value: object) -> None:
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    elif isinstance(value, (tuple, dict)):
        for item in value.values() if isinstance(value, dict) else value:
            freeze(item)


def frame(columns: Any, labels: Iterable[str] | None = None) -> pandas.DataFrame:
    """A table of named columns; or, with labels, a square matrix."""
    try:
        import pandas
    except ImportError:
        raise ImportError("to_frame() needs pandas. The result's fields hold the same figures.") from None
    return pandas.DataFrame(columns, index=labels, columns=labels, copy=True)


def one_row(fit: Any, tuning: str, figures: Iterable[str], thresholds: Record) -> pandas.DataFrame:
    row = {name: getattr(fit, name) for name in ("estimator", tuning, "status", "n", "n_dropped", "rho", "se")}
    row |= {"ci_lower": fit.ci[0], "ci_upper": fit.ci[1]} | {name: getattr(fit, name) for name in ("p_value", *figures)}
    row |= {f"{name}_{k}": cut for name, cuts in thresholds.items() for k, cut in enumerate(cuts, 1)}
    return frame([row | {"warning_codes": " ".join(dict.fromkeys(fit.warning_codes))}])


def as_columns(table: Record) -> Record:
    """Makes arrays of a table's text too, so that `status == "converged"` picks rows."""
    columns = {name: np.empty(len(own), object) if isinstance(own, tuple) else own for name, own in table.items()}
    for name, column in columns.items():
        if column is not (texts := table[name]):
            # Most such columns repeat one text, which is much quicker to spread.
            column[:] = texts[:1] if texts and texts.count(texts[0]) == len(texts) else texts
        column.flags.writeable = False
    return columns


def lines(*texts: str) -> str:
    """Labels come from users' files, and must not steer the terminal."""
    return "\n".join("".join(letter if letter.isprintable() else " " for letter in text) for text in texts)


def aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]


def table_text(columns: Record, most_rows: int = 10) -> list[str]:
    count = len(next(iter(columns.values())))
    cells = [[name, *map(cell, column[:most_rows])] for name, column in columns.items()]
    return aligned([list(row) for row in zip(*cells)]) + [f"... {count} rows in all"] * (count > most_rows)


def cell(value: object) -> str:
    return f"{value:.4f}" if isinstance(value, float) else str(value)
