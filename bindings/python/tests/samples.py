"""Data for the tests."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

FIXTURES = Path(__file__).resolve().parents[3] / "tests" / "Fixtures"


def draw_pair(n: int = 300, seed: int = 1) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    x, noise = np.random.default_rng(seed).normal(size=(2, n))
    return x, np.digitize(0.5 * x + np.sqrt(0.75) * noise, [-1, 0, 1]) + 1


def draw_table(n: int = 600) -> pd.DataFrame:
    """One factor with loadings of 0.7, behind four items and a continuous column."""
    normals = np.random.default_rng(1).normal(size=(6, n))
    latent = 0.7 * normals[5] + np.sqrt(0.51) * normals[:5]
    items = {f"q{j + 1}": pd.cut(latent[j], [-np.inf, -1, 0, 1, np.inf], labels=list("dcba")) for j in range(4)}
    return pd.DataFrame(items | {"score": 50 + 10 * latent[4]})


def assert_within(actual: Any, expected: Any, tolerance: Any) -> None:
    assert np.shape(actual) == np.shape(expected) and np.size(actual) > 0
    assert np.all(np.abs(np.subtract(actual, expected)) <= tolerance), (actual, expected)
