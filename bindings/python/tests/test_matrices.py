"""A batch of matrices, and a matrix's resamples as an array."""
from __future__ import annotations

import pickle
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import polyserial

RANDOM = np.random.default_rng(1)
SETS = RANDOM.normal(size=(3, 300, 1)) + RANDOM.normal(size=(3, 300, 4))
SETS[:, :, 1:] = np.digitize(SETS[:, :, 1:], [-1, 0, 1])


@pytest.mark.parametrize("form", [SETS, list(SETS), map(pd.DataFrame, SETS), dict(zip("abc", SETS))], ids=type)
def test_each_matrix_of_a_batch_is_that_of_its_data_set(form: Any) -> None:
    batch = pickle.loads(pickle.dumps(polyserial.matrix_many(form, estimator="ml")))
    for k, own in enumerate(SETS):
        alone = polyserial.matrix(own, estimator="ml")
        assert batch.correlation[k] == approx(alone.correlation) and batch.se[k] == approx(alone.se)
        assert batch.to_frame().query(f"set == {k}")["ci_lower"].tolist() == approx([p.ci_lower for p in alone.pairs])
    assert len(batch) == 3 and "over 3 data sets" in repr(batch) and ("name" in batch.pairs) == isinstance(form, dict)


def test_options_are_applied_or_refused() -> None:
    assert polyserial.matrix_many(SETS, continuous=[1]).kinds == ("continuous", "continuous", "ordinal", "ordinal")
    weighted = polyserial.matrix_many(SETS, freq=np.arange(300) % 3 + 1)
    assert weighted.correlation[2] == approx(polyserial.matrix(SETS[2], freq=np.arange(300) % 3 + 1).correlation)
    with pytest.raises(ValueError, match="`by`"):
        polyserial.matrix_many(SETS, by="1")
    with pytest.raises(ValueError, match="Data set 2 of `data`"):
        polyserial.matrix_many([SETS[0], SETS[1, :, :3]])
    with pytest.raises(TypeError, match="`data` must be a list"):
        polyserial.matrix_many(SETS[0])


def test_resamples_come_as_matrices() -> None:
    result = polyserial.matrix(SETS[0], resamples=1000, seed=1)
    rows, columns = np.triu_indices(4, 1)
    assert np.array_equal(result.resampled_matrices(positive_definite=True)[:, columns, rows], np.asarray(result.draws))
