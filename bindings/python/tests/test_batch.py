from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from samples import draw_pair

import polyserial
from polyserial._vectors import as_vectors
from polyserial.warnings import TooLittleDataWarning

XS = [draw_pair(seed=seed)[0] for seed in range(5)]
YS = [draw_pair(seed=seed)[1] for seed in range(5)]


def test_a_batch_gives_each_single_fit_by_data_set_and_then_by_alpha() -> None:
    batch = polyserial.fit_many(XS, YS, [0, 0.5])
    singles = [polyserial.fit(x, y, alpha, diagnose=False) for x, y in zip(XS, YS) for alpha in (0, 0.5)]
    assert batch.set.tolist() == [0, 0, 1, 1, 2, 2, 3, 3, 4, 4] and (batch.status == "converged").all()
    assert batch.rho == approx([fit.rho for fit in singles])
    assert batch.thresholds == approx(np.array([fit.thresholds for fit in singles]))
    assert f"{batch.rho[3]:.4f}" in repr(batch) and len(batch) == len(batch.to_frame()) == 10


@pytest.mark.parametrize("xs, ys, axis", [
    (np.array(XS), np.array(YS), 1),
    (np.array(XS).T.copy(), np.array(YS, np.int8).T, 0),
    ([x.tolist() for x in XS], (pd.Categorical(y, ordered=True) for y in YS), None),
    ([XS[0], *np.array(XS).T.copy().T[1:]], [*YS[:3], YS[3].astype(np.int32), YS[4] / 2], None),
    (XS, [*YS[:3], YS[3][:, None], YS[4] << 40], None),
    (pd.DataFrame(np.array(XS).T), dict(enumerate(YS)), None),
    (pd.Series(XS), [pd.Series(y) for y in YS], None),
])
def test_data_sets_come_in_any_container(xs: Any, ys: Any, axis: Any) -> None:
    assert polyserial.fit_many(xs, ys, axis=axis).rho.tolist() == polyserial.fit_many(XS, YS, threads=1).rho.tolist()


def test_plain_vectors_are_laid_out_from_their_headers() -> None:
    vectors = as_vectors([*XS, XS[0][7:]])
    assert vectors and vectors.values["data"].tolist() == [array.ctypes.data for array in vectors.arrays]
    assert vectors.values["length"].tolist() == [300] * 5 + [293]


def test_one_column_serves_every_data_set_and_names_are_kept() -> None:
    frame = polyserial.fit_many(XS[0], pd.DataFrame({"a": YS[0], "b": -YS[0]}), [0, 0.5], diagnose=True).to_frame()
    assert frame["name"].tolist() == ["a", "a", "b", "b"]
    assert frame["minus_ml"][3] == approx(frame["rho"][0] - frame["rho"][1], abs=1e-6)


def test_long_identifiers_of_clusters_stay_apart() -> None:
    cluster = np.arange(300) // 3
    se = polyserial.fit(XS[0], YS[0], cluster=cluster).se
    assert polyserial.fit_many(XS[:1], YS[:1], cluster=[10**18 + cluster]).se == approx([se])
    assert polyserial.fit_many(XS[:1], YS[:1], cluster=10**18 + cluster[None], axis=1).se == approx([se])


def test_single_precision_changes_only_the_last_digits() -> None:
    assert 0 < abs(polyserial.fit_many(XS, YS, precision="single").rho - polyserial.fit_many(XS, YS).rho).max() < 1e-5
    assert len(polyserial.bootstrap(XS[1], YS[1], resamples=999, seed=1, precision="single").fit.weights) == 300


def test_options_may_be_arrays() -> None:
    estimators: Any = np.array(["ml", "two-step"])
    assert polyserial.fit_many(XS[0], YS[0], estimator=estimators).estimator.tolist() == ["ml", "two-step"]


def test_a_failed_fit_stops_no_other() -> None:
    with pytest.warns(TooLittleDataWarning, match="data set 1"):
        batch = polyserial.fit_many([[], XS[0]], [[], YS[0]])
    assert batch.status.tolist() == ["too_little_data", "converged"]


@pytest.mark.parametrize("xs, ys, message", [
    ([], [], "`xs` is empty"),
    (None, YS, "`xs`"),
    (XS, YS[:1], "`ys` has 1 data set"),
    (XS, [*YS[:4], YS[4][1:]], "Data set 5 of `ys` has 299 values"),
    (XS, [*YS[:4], np.ones((2, 2, 75))], "Data set 5 of `ys`"),
    (np.array(XS), np.array(YS), "axis=0 if each column"),
    (dict(zip("ab", XS)), dict(zip("ba", YS)), "`ys` has the names of `xs` in another order"),
    (pd.Series(XS[0]), pd.DataFrame({"y": YS[0]}).sort_values("y"), "`ys` has another index than `xs`"),
    (pd.Series(XS[0]), [pd.Series(YS[0]), pd.Series(YS[0])[::-1]], r"`ys\[1\]` has another index than `xs`"),
])
def test_a_bad_batch_is_an_error_that_names_the_data_set(xs: Any, ys: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        polyserial.fit_many(xs, ys)


def test_the_bootstrap_gives_the_figures_of_its_draws() -> None:
    boot = polyserial.bootstrap(XS[1], YS[1], resamples=999, seed=2**62 + 1, minus_ml=True)
    draws = boot.statistics[0].draws
    assert (boot.seed, boot.statuses) == (2**62 + 1, (("converged", 999),))
    assert boot.se == approx(np.std(draws, ddof=1)) and boot.se == approx(boot.fit.se, rel=0.15)
    assert boot.intervals.percentile == approx(np.sort(draws)[[24, 974]])
    assert boot.to_frame()["statistic"].tolist()[-2:] == ["point_polyserial", "minus_ml"]
    assert f"{boot.intervals.bca[0]:.4f}" in repr(boot) and len(boot.fit.weights) == 300
    assert polyserial.bootstrap(XS[1], YS[1], resamples=999, seed=boot.seed, threads=1).se == boot.se
