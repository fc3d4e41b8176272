"""A model's statistics."""
from typing import Any

import numpy as np
import pandas as pd
import pytest

import polyserial


@pytest.fixture(scope="module")
def study() -> pd.DataFrame:
    random = np.random.default_rng(1)
    treated = random.integers(0, 2, 600)
    latent = 0.7 * (treated + random.normal(size=600)) + 0.7 * random.normal(size=(3, 600))
    return pd.DataFrame({
        "a": np.digitize(latent[0], [-0.5, 0.8]), "b": np.digitize(latent[1], [-0.5, 0.8]), "score": 50 + latent[2],
        "treated": treated, "site": ["north", "south"] * 300,
    })


def test_covariates_are_regressed_on(study: pd.DataFrame) -> None:
    found = polyserial.matrix(study.drop(columns="site"), estimator="ml", covariates=["treated"]).statistics()
    estimates = found.to_frame().set_index("name")["estimate"]
    slope, intercept = np.polyfit(study["treated"], study["score"], 1)
    assert estimates[["score~1", "score~treated"]].tolist() == pytest.approx([intercept, slope], abs=1e-8)
    assert np.sqrt(np.diag(found.covariance)) == pytest.approx([own.se for own in found.statistics])
    assert found.predictor_covariance == pytest.approx(np.var(study[["treated"]].to_numpy()))
    assert "a|t1" in repr(found)


def test_each_group_keeps_the_rows_that_its_matrix_kept(study: pd.DataFrame) -> None:
    wild = study.assign(score=study["score"].where(study.index != 7, 500))
    groups = polyserial.matrix(wild, by="site", screen=1e-6, covariates="treated")
    found = groups.statistics(["score", "a"], predictors=[])
    assert {name: own.n for name, own in found.items()} == {"north": 300, "south": 299}
    assert [own.name for own in found["south"].statistics] == ["score~1", "a|t1", "a|t2", "score~~score", "score~~a"]
    assert groups["south"].statistics(["score", "a"], predictors=[]).statistics == found["south"].statistics
    with pytest.raises(ValueError, match='covariates="a"'):
        groups.statistics(predictors="a")


def test_dropout_is_refused_unless_it_is_accepted(study: pd.DataFrame) -> None:
    panel = study[["a", "b", "score"]].assign(b=study["b"].where(study["score"] < 50.5))
    with pytest.raises(ValueError, match="lack 'b' differ .* on 'score'.*missing=\"pairwise\""):
        polyserial.matrix(panel).statistics()
    assert polyserial.matrix(panel).statistics(missing="pairwise").n == 600
    assert polyserial.matrix(panel, missing="pairwise").statistics().n == 600


@pytest.mark.parametrize("kind", ["frames", "lists", "arrays"])
def test_a_list_of_imputed_tables_is_pooled(study: pd.DataFrame, kind: str) -> None:
    frames = [study[["a", "b", "score"]].copy() for _ in range(3)]
    for shift, frame in enumerate(frames):
        frame.loc[:99, "b"] = np.roll(frame["b"], 100 * shift)[:100]
    tables: dict[str, list[Any]] = {
        "frames": [frame.astype({"a": pd.CategoricalDtype([2, 1, 0], ordered=True)}) for frame in frames],
        "lists": [frame.to_dict("list") for frame in frames],
        "arrays": [frame.to_numpy() for frame in frames],
    }
    clusters = np.arange(600) // 5
    pooled = polyserial.matrix(tables[kind], cluster=clusters)
    each = [polyserial.matrix(table, cluster=clusters) for table in tables[kind]]
    estimates = np.array([[pair.rho for pair in own.pairs] for own in each])
    assert (pooled.imputations, pooled.n, pooled.levels) == (3, 600, each[0].levels)
    assert [pair.rho for pair in pooled.pairs] == pytest.approx(estimates.mean(axis=0))
    within = np.mean([own.covariance for own in each], axis=0)
    assert pooled.covariance == pytest.approx(within + 4 / 3 * np.cov(estimates.T))
    with pytest.raises(ValueError, match="same columns and rows"):
        polyserial.matrix([frames[0], frames[1][1:]])
