"""A category for each of the engine's warning codes: `SecondMinimumWarning` for second_minimum, and so on.

The categories are made when they are first named, so the engine can gain codes without a list being kept here.
"""
from __future__ import annotations

import re
import warnings

from ._engine import Record


class PolyserialWarning(UserWarning):
    """The base of every category."""

    code = ""


_categories: dict[str, type[PolyserialWarning]] = {}


def category(code: str) -> type[PolyserialWarning]:
    """The category of the warnings with this code."""
    name = "".join(word.capitalize() for word in code.split("_")) + "Warning"
    if name not in _categories:
        _categories.setdefault(name, type(name, (PolyserialWarning,), {"code": code, "__module__": __name__}))
    return _categories[name]


def __getattr__(name: str) -> type[PolyserialWarning]:
    if not re.fullmatch(r"([A-Z][a-z0-9]*)+Warning", name):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return category("_".join(re.findall(r"[A-Z][a-z0-9]*", name)[:-1]).lower())


def signal(result: Record) -> Record:
    """Issues a result's warnings at the line that called the package."""
    for code, message in zip(result["warning_codes"], result["warnings"]):
        warnings.warn(message, category(code), stacklevel=3)
    return result
