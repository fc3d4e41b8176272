"""A result never changes after the call, and can be read by later versions."""
from __future__ import annotations

import array
import copy
import dataclasses
import pickle
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from samples import FIXTURES, draw_pair

import polyserial

X, Y = draw_pair()
SAVED = {
    file: pickle.loads((FIXTURES / "SavedResults" / file).read_bytes())
    for file in ("results.pickle", "results-0.3.0.pickle")
}


@pytest.mark.parametrize("file, name", [(file, name) for file, saved in SAVED.items() for name in saved["results"]])
def test_a_result_that_an_earlier_release_saved_keeps_every_member(file: str, name: str) -> None:
    result = SAVED[file]["results"][name]
    members = {member: getattr(result, member) for member in dir(result) if not member.startswith("_")}
    for member, expected in SAVED[file]["answers"].get(name, {}).items():
        # A covariance near 0 is as precise as the variances beside it.
        floor = 1e-8 * np.diag(expected).min() if member == "covariance" else 1e-12
        assert members[member] == approx(expected, rel=1e-6, abs=floor, nan_ok=True)
    assert len(repr(result)) > 20
    assert name == "about" or len(result.to_frame()) > 0


def test_a_result_has_the_fields_that_its_class_declares() -> None:
    for result in (polyserial.fit(X, Y), polyserial.polychoric(Y, Y[::-1]), polyserial.matrix({"x": X, "y": Y})):
        assert set(vars(result)) == {field.name for field in dataclasses.fields(result)}


def test_a_result_outlasts_changes_to_its_data() -> None:
    def results(frame: pd.DataFrame, start: Any) -> list[Any]:
        return [
            polyserial.fit(frame["x"], frame["y"].to_numpy(), freq=memoryview(frame["count"].to_numpy()), start=start),
            polyserial.bootstrap(frame["x"].to_numpy()[::-1], frame["y"].to_numpy()[::-1], resamples=500).fit,
            polyserial.matrix(frame),
        ]

    frame = pd.DataFrame({"x": X, "y": Y, "count": np.arange(300) % 3 + 1})
    start = array.array("d", [0.2, 0, 1, -1, 0, 1])
    expected, found = results(frame.copy(), list(start)), results(frame, start)
    frame.iloc[:150] = frame.iloc[150:].to_numpy()
    start[0] = 7
    assert [fit.weights.tolist() for fit in found[:2]] == [fit.weights.tolist() for fit in expected[:2]]
    assert found[2].covariance.tolist() == expected[2].covariance.tolist()


def test_no_array_of_a_result_can_be_written_to_even_after_pickling() -> None:
    def arrays(value: Any) -> list[Any]:
        if isinstance(value, np.ndarray):
            return [value]
        parts = value if isinstance(value, tuple) else getattr(value, "__dict__", {}).values()
        return [found for part in parts for found in arrays(part)]

    results = (
        polyserial.bootstrap(X, Y, resamples=500), polyserial.fit_many(X, Y), polyserial.efficiency(),
        polyserial.matrix({"x": X, "y": Y}, resamples=1000, seed=1, row_misfit=True),
        polyserial.polychoric(Y, Y[::-1]),
    )
    found = arrays((results, pickle.loads(pickle.dumps(results)), copy.deepcopy(results)))
    assert len(found) > 100 and not any(own.flags.writeable for own in found)
