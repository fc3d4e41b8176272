"""The independent reference values, on each engine that the processor can run."""
from __future__ import annotations

import json
import os
import subprocess
import sys
import warnings
from typing import Any

import numpy as np
import pandas as pd
import pytest
from samples import FIXTURES, assert_within

import polyserial

pytestmark = pytest.mark.filterwarnings("ignore::polyserial.PolyserialWarning")
INSTRUCTION_SETS = ["baseline", "x86-64-v3", "x86-64-v4"]


def cases(folder: str) -> Any:
    found = json.loads((FIXTURES / folder / "expected.json").read_text())
    assert len(found) > 5
    return found


@pytest.mark.parametrize("case", cases("Synthetic"), ids=lambda case: str(case["file"]))
def test_fits_match(case: Any) -> None:
    data = pd.read_csv(FIXTURES / "Synthetic" / case["file"], float_precision="round_trip")
    for want in case["fits"]:
        fit = polyserial.fit(data[case["x"]], data[case["y"]], want["alpha"])
        units = np.array([1, np.sqrt(fit.sigma2), fit.sigma2] + [1] * len(fit.thresholds))
        assert fit.n == case["n"]
        assert_within([fit.rho, fit.mu, fit.sigma2, *fit.thresholds], want["theta"], 1e-6 * units)
        assert_within(fit.point_polyserial, want["point_polyserial"], 1e-6)
        assert_within(fit.objective, want["objective"], 1e-8 * max(1, abs(want["objective"])))
        assert_within(fit.weights[~np.isnan(fit.weights)][:8], want["first_weights"], 1e-5)
        if want["se"][0] < 10:
            assert fit.covariance is not None
            errors = np.array(want["se_sandwich"])
            assert_within(np.sqrt(np.diag(fit.covariance)), errors, 1e-4 * errors)


@pytest.mark.parametrize("case", cases("Matrix"), ids=lambda case: f"{case['file']}-{case['estimator']}")
def test_matrices_match(case: Any) -> None:
    c = float(case["options"][1]) if case["options"] else None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = polyserial.matrix(pd.read_csv(FIXTURES / "Matrix" / case["file"]), estimator=case["estimator"], c=c)
    entries = np.triu_indices(len(result.names), 1)
    se = np.sqrt(np.diag(case["covariance"]))
    assert_within(result.correlation[entries], case["entries"], 1e-6)
    assert_within(result.se[entries], se, 1e-3 * se)
    assert_within(result.covariance, case["covariance"], 1e-3 * np.outer(se, se))


def test_efficiencies_are_the_papers() -> None:
    assert_within(polyserial.efficiency(alpha=[0, 0.5]).to_frame()["efficiency"], [1, 0.762], 1e-3)
    assert_within(polyserial.efficiency(target=0.762).alpha, [0.5], 2e-3)


def test_the_engine_is_the_one_that_was_named() -> None:
    chosen = polyserial.about().instruction_set
    assert chosen == os.environ.get("POLYSERIAL_INSTRUCTION_SET", chosen) and chosen in INSTRUCTION_SETS


@pytest.mark.parametrize("narrower", INSTRUCTION_SETS[:INSTRUCTION_SETS.index(polyserial.about().instruction_set)])
def test_narrower_engines_agree(narrower: str) -> None:
    environment = os.environ | {"POLYSERIAL_INSTRUCTION_SET": narrower}
    subprocess.run([sys.executable, "-m", "pytest", "-q", "-k", "not narrower", __file__], env=environment, check=True)
