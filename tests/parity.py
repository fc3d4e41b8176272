"""Runs every CSV in the fixtures through the tool, R, pandas, polars and pyarrow, which must read each column alike.

Usage: parity.py TOOL [FOLDER]. R and this interpreter must have the packages.
"""
from __future__ import annotations

import contextlib
import io
import json
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any, Callable

import numpy as np
import pandas as pd
import polars
import pyarrow.csv

import polyserial

HERE = Path(__file__).resolve().parent

# How a file is laid out is the business of read.csv and read_csv, so the tool is told what they assume.
PLAIN_LAYOUT = ["--header", "yes", "--skip", "0", "--delimiter", "comma", "--decimal", "point"]
SECOND_HEADER = "two_row_header"

# The kinds, levels, entries and warning codes of a table. None stands for a refusal.
Reading = dict[str, Any]


def read_with_tool(tool: str, file: Path) -> Reading | None:
    run = subprocess.run([tool, "matrix", file, "--format", "json", *PLAIN_LAYOUT], capture_output=True)
    if run.returncode == 2:
        return None
    result = json.loads(run.stdout)
    columns = result["variables"]
    return {
        "kinds": [own["kind"] for own in columns], "levels": [own["levels"] or [] for own in columns],
        "entries": result["correlation"],
        "codes": result["warning_codes"] + [code for pair in result["pairs"] for code in pair["warning_codes"]],
    }


def read_with_python(table: Any) -> Reading | None:
    try:
        result = polyserial.matrix(table)
    except ValueError:
        return None
    return {
        "kinds": result.kinds, "levels": result.levels, "entries": result.correlation,
        "codes": [*result.warning_codes, *(code for pair in result.pairs for code in pair.warning_codes.split())],
    }


def kept_only_by_packages(table: pd.DataFrame) -> list[int]:
    """The positions of constant columns, which the packages keep and the tool leaves out."""
    return [j for j, (_, column) in enumerate(table.items()) if column.nunique() < 2]


def read_through_arrow(file: Path, skipped: list[int], dropped: list[int]) -> dict[str, Reading | None]:
    """Each library parses the file itself. One that it cannot parse says nothing about the package."""
    lines = file.read_bytes().splitlines(keepends=True)
    text = b"".join(line for number, line in enumerate(lines) if number not in skipped)
    readers: dict[str, Callable[[], Any]] = {
        "polars": lambda: polars.read_csv(text, null_values=["", "NA"], infer_schema_length=None),
        "pyarrow": lambda: pyarrow.csv.read_csv(
            io.BytesIO(text), convert_options=pyarrow.csv.ConvertOptions(null_values=["", "NA"])),
    }
    readings = {}
    for name, read in readers.items():
        with contextlib.suppress(polars.exceptions.PolarsError, pyarrow.ArrowInvalid):
            table = read()
            names = table.column_names if name == "pyarrow" else table.columns
            readings[name] = read_with_python(table.select([own for j, own in enumerate(names) if j not in dropped]))
    return readings


def spelled(level: str) -> object:
    """R and Python parse 1.0 and TRUE before the package sees them."""
    try:
        return float(level)
    except ValueError:
        return level.lower() if level.lower() in ("true", "false") else level


def differences(expected: Reading | None, found: Reading | None) -> list[str]:
    if expected is None or found is None:
        return [] if expected is found else [f"refused by {'the tool' if expected is None else 'the package'} alone"]

    def comparable(reading: Reading) -> Reading:
        return {
            "kinds": list(reading["kinds"]), "codes": set(reading["codes"]) - {SECOND_HEADER},
            "levels": [[spelled(level) for level in levels] for levels in reading["levels"]],
        }

    wanted, given = comparable(expected), comparable(found)
    faults = [f"{key}: {given[key]}, not {wanted[key]}" for key in wanted if given[key] != wanted[key]]
    entries = [np.array(reading["entries"], float) for reading in (expected, found)]
    return faults or ([] if np.allclose(entries[0], entries[1], 0, 1e-6, equal_nan=True) else ["the entries differ"])


def main(tool: str, folder: Path) -> int:
    files = sorted(folder.rglob("*.csv"))
    by_tool = [read_with_tool(tool, file) for file in files]
    by_python, by_arrow, requests = [], [], []
    for file, expected in zip(files, by_tool):
        skipped = [1] if expected and SECOND_HEADER in expected["codes"] else []
        table = pd.read_csv(file, skiprows=skipped, keep_default_na=False, na_values=["", "NA"],
                            float_precision="round_trip")
        dropped = kept_only_by_packages(table)
        if expected and table.iloc[:, dropped].isna().any(axis=None):
            # Only the tool sees those columns, and it warns of one that holds a value and blanks.
            expected["codes"] = [code for code in expected["codes"] if code != "ticks_and_blanks"]
        by_python.append(read_with_python(table.drop(columns=table.columns[dropped])))
        by_arrow.append(read_through_arrow(file, skipped, dropped))
        requests.append({"file": str(file), "skipped": skipped, "dropped": dropped})
    by_r = json.loads(subprocess.check_output(["Rscript", HERE / "parity.R"], input=json.dumps(requests).encode()))

    faults = [
        f"{file.name} in {host}: {fault}"
        for file, expected, in_r, in_pandas, others in zip(files, by_tool, by_r, by_python, by_arrow, strict=True)
        for host, found in {"R": in_r, "pandas": in_pandas, **others}.items()
        for fault in differences(expected, found)
    ]
    fitted = len(files) - by_tool.count(None)
    print(*faults, f"{len(files)} files, of which the tool fits {fitted}; {len(faults)} differences.", sep="\n")
    return 1 if faults or 2 * fitted <= len(files) or sum(map(len, by_arrow)) < 1.8 * len(files) else 0


if __name__ == "__main__":
    warnings.simplefilter("ignore", polyserial.PolyserialWarning)
    sys.exit(main(sys.argv[1], Path(sys.argv[2]) if sys.argv[2:] else HERE / "Fixtures"))
