"""A category for each of the engine's warning codes: `SecondMinimumWarning` for second_minimum, and so on.

The categories are made when they are first named, so the engine can gain codes without a list being kept here.
"""
from __future__ import annotations

import re
import warnings

from ._engine import Record
from ._present import codes_by_message


class PolyserialWarning(UserWarning):
    """The base of every category."""

    code = ""


_categories: dict[str, type[PolyserialWarning]] = {}


def category(code: str, *aliases: str) -> type[PolyserialWarning]:
    """The category of the warnings with this code; with `aliases`, one that the filters of any of them catch."""
    name = "".join(word.capitalize() for word in "_".join((code, *aliases)).split("_")) + "Warning"
    bases = [category(own) for own in (code, *aliases)] if aliases else [PolyserialWarning]
    return _categories.setdefault(name, type(name, tuple(bases), {"code": code, "__module__": __name__}))


def __getattr__(name: str) -> type[PolyserialWarning]:
    if not re.fullmatch(r"([A-Z][a-z0-9]*)+Warning", name):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return category("_".join(re.findall(r"[A-Z][a-z0-9]*", name)[:-1]).lower())


def signal(result: Record) -> Record:
    """Issues a result's warnings at the line that called the package."""
    for message, codes in codes_by_message(result["warning_codes"], result["warnings"]).items():
        warnings.warn(message, category(*codes), stacklevel=3)
    return result
