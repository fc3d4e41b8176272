"""What the kinds of result share."""
from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Iterable

import numpy as np

from ._engine import Record

if TYPE_CHECKING:
    import pandas


class Result:
    """The base of the frozen results, whose arrays are read-only."""

    def __setstate__(self, fields: Record) -> None:
        """pickle and copy make arrays writable again."""
        vars(self).update(fields)
        freeze(tuple(fields.values()))


def freeze(value: object) -> None:
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    elif isinstance(value, tuple):
        for item in value:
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
            column[:] = texts[:1] if texts.count(texts[0]) == len(texts) else texts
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


def title_text(title: str, estimator: str, transform: str, limit: str | None = None, **tuning: float) -> str:
    shown = {name: f"{value:g}" for name, value in tuning.items()} | ({"c": "auto"} if limit == "auto" else {})
    robust = "robust, " + ", ".join(f"{name} = {value}" for name, value in shown.items())
    name = {"ml": "maximum likelihood", "two-step": "two-step"}.get(estimator, robust)
    return f"{title} ({name})" if transform == "none" else f"{title} ({name}; transform: {transform})"


def order_text(levels: Iterable[str], source: str | None) -> str:
    return " < ".join(levels) + {"guess": " (a guess)", "alphabet": " (by the alphabet)"}.get(source or "", "")


def rho_text(rho: float, se: float, ci: tuple[float, float], confidence: float, p_value: float) -> str:
    if math.isnan(se):
        return f"rho = {rho:.4f}"
    interval = f"{100 * confidence:g}% interval [{ci[0]:.4f}, {ci[1]:.4f}]"
    return f"rho = {rho:.4f} (se {se:.4f}), {interval}, " + ("p < 0.0001" if p_value < 1e-4 else f"p = {p_value:.4f}")


def rows_text(used: int, clusters: int | None, dropped: int, status: str) -> str:
    within = "" if clusters is None else f" (clusters: {clusters})"
    return f"{used} rows used{within}, {dropped} dropped for missing values. Status: {status}"


def codes_by_message(codes: Iterable[str], messages: Iterable[str]) -> dict[str, list[str]]:
    """A code with another spelling comes twice with one message."""
    found: dict[str, list[str]] = {}
    for code, message in dict.fromkeys(zip(codes, messages)):
        found.setdefault(message, []).append(code)
    return found


def warning_lines(codes: Iterable[str], messages: Iterable[str]) -> list[str]:
    return [f"Warning ({own[0]}): {message}" for message, own in codes_by_message(codes, messages).items()]
