"""Exits with 1 unless two JSON outputs agree as closely as `verify` demands of variances.

Usage: compare.py EXPECTED ACTUAL
"""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path

# What tells the back ends apart by design.
IGNORED = {"backend", "backends", "evaluations", "folder"}


def differences(expected: object, actual: object, place: str) -> Iterator[str]:
    if isinstance(expected, dict) and isinstance(actual, dict) and expected.keys() == actual.keys():
        for key in expected.keys() - IGNORED:
            yield from differences(expected[key], actual[key], f"{place}.{key}")
    elif isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
        for index, (one, other) in enumerate(zip(expected, actual)):
            yield from differences(one, other, f"{place}[{index}]")
    elif isinstance(expected, float) and isinstance(actual, float):
        if not math.isclose(expected, actual, rel_tol=2e-5, abs_tol=1e-6):
            yield f"{place} is {actual}, not {expected}"
    elif expected != actual:
        yield f"{place} is {actual}, not {expected}"


wanted, found = (json.loads(Path(path).read_text(encoding="utf-8")) for path in sys.argv[1:])
sys.exit("\n".join(list(differences(wanted, found, ""))[:20]) or None)
