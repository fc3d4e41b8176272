from __future__ import annotations

import dataclasses
import pickle
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from samples import draw_pair

import polyserial
from polyserial.warnings import NoVariationWarning, SkewedXWarning

X, Y = draw_pair()
FIT = polyserial.fit(X, Y)
MASKED: Any = np.ma
WORDS = ["never", "rarely", "often", "très souvent"]


def test_a_result_is_frozen_and_readable() -> None:
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(FIT, "rho", 0)
    with pytest.raises(ValueError, match="read-only"):
        FIT.thresholds[0] = 0
    assert f"rho = {FIT.rho:.4f} (se {FIT.se:.4f})" in repr(FIT)
    assert FIT.minus_ml and FIT.minus_ml.estimate == approx(FIT.rho - polyserial.fit(X, Y, 0).rho, abs=1e-6)
    assert FIT.comparison and "agree" in FIT.comparison
    assert FIT.normality and FIT.normality.df > 5
    assert FIT.efficiency == approx(polyserial.efficiency(FIT.rho, FIT.thresholds, 0.5).efficiency[0])
    pd.testing.assert_frame_equal(FIT.to_frame(), polyserial.fit_many(X, Y).to_frame().drop(columns="set"))


def test_each_option_reaches_the_engine() -> None:
    counts = np.tile([1, 2, 3], 100)
    repeated = polyserial.fit(np.repeat(X, counts), np.repeat(Y, counts))
    assert polyserial.fit(X, Y, freq=counts).se == approx(repeated.se, rel=1e-4)
    assert polyserial.fit(X, Y, sampling_weights=counts / 7).rho == approx(repeated.rho)
    assert polyserial.fit(np.exp(X), Y, transform="log").rho == approx(FIT.rho)
    assert polyserial.fit(X, Y, estimator="two-step").sigma2 == approx(np.var(X, ddof=1))
    assert polyserial.fit(X, Y, start=[0.2, 0, 1, -1, 0, 1], optimizer="bfgs").rho == approx(FIT.rho)
    assert polyserial.fit(X, Y, scores=pd.array([4, 3, 2, 1])).point_polyserial == approx(-FIT.point_polyserial)
    assert polyserial.fit(X, Y, estimator="dpd").rho == FIT.rho
    assert polyserial.fit(X, Y, merge_levels=[[1, 2], [3, 4]]).rho == approx(polyserial.fit(X, Y > 2).rho)
    wald = polyserial.fit(X, Y, interval="wald", confidence=0.8)
    assert wald.ci[1] == approx(FIT.rho + NormalDist().inv_cdf(0.9) * FIT.se)
    twice = polyserial.fit(np.tile(X, 2), np.tile(Y, 2), cluster=[f"person {i % 300}" for i in range(600)])
    assert twice.n_clusters == 300 and twice.se == approx(FIT.se, rel=0.01)
    assert polyserial.fit(X, Y, cluster=10**18 + np.arange(300) // 3).n_clusters == 100


@pytest.mark.parametrize("y", [
    Y.tolist(), Y / 2, Y * 10**12, Y.astype(np.uint8), Y.astype(">i4"), Y.astype(object), np.repeat(Y, 2)[::2],
    Y[:, None], np.frombuffer(Y.tobytes(), Y.dtype), pd.Series(Y), pd.DataFrame({"y": Y}),
])
def test_any_column_of_numbers_will_do(y: Any) -> None:
    assert polyserial.fit(pd.Series(X), y).rho == approx(FIT.rho)


def test_an_ordered_categorical_keeps_its_order_and_labels() -> None:
    y = pd.Categorical(np.array(WORDS)[Y - 1], ["unused", *WORDS], ordered=True)
    for column in (y, pd.Series(y), pd.DataFrame({"y": y})):
        fit = polyserial.fit(X, column)
        assert (fit.rho, fit.levels) == (FIT.rho, tuple(WORDS))


def test_text_is_put_in_order_by_its_meaning_or_as_levels_says() -> None:
    text = np.array(["never", "rarely", "sometimes", "always"])[Y - 1]
    for y in (text, text.tolist(), text.astype("S"), pd.Categorical(text), pd.array(text, "string"), Y.astype(str)):
        assert polyserial.fit(X, y).rho == FIT.rho
    assert polyserial.fit_many(X, [text, pd.Categorical(text)]).rho == approx([FIT.rho] * 2)
    trees = ["oak", "ash", "yew", "érable"]
    for levels in (trees, np.array(trees), iter(trees), {"y": trees}):
        fit = polyserial.fit(X, np.char.encode(np.array(trees)[Y - 1], "utf-8"), levels=levels)
        assert (fit.rho, fit.levels, fit.order) == (FIT.rho, tuple(trees), "declared")
    with pytest.raises(ValueError, match="is not valid UTF-8"):
        polyserial.fit(X, np.char.encode(np.array(trees)[Y - 1], "cp1252"))


@pytest.mark.parametrize("na", [99, "99", [99, 98], {"x": 99, "y": [99]}, {None: 99}, np.array([99])])
@pytest.mark.filterwarnings("ignore::polyserial.PolyserialWarning")
def test_na_reaches_every_function(na: Any) -> None:
    x, y = np.r_[[99] * 3, X[3:]], np.r_[Y[:3], [99] * 6, Y[9:]]
    expected = polyserial.fit(X[9:], Y[9:])
    assert polyserial.fit(x, y, na=na).weights[9:] == approx(expected.weights)
    assert polyserial.fit_many(x, y, na=na).rho == approx([expected.rho])
    assert polyserial.bootstrap(x, y, resamples=500, na=na).rho == approx(expected.rho)
    assert polyserial.matrix({"x": x, "y": y}, na=na).covariance[0, 0] == approx(expected.se**2, rel=1e-4)
    assert polyserial.polychoric(y, Y[::-1], na=na).n_dropped == 6


def test_two_levels_need_no_order() -> None:
    words = np.where(Y > 2, "yes", "no")
    for y in (Y > 2, words, words.tolist(), pd.Categorical(words), pd.array(Y > 2, "boolean")):
        assert polyserial.fit(X, y).rho == polyserial.fit(X, 1 * (Y > 2)).rho
    assert polyserial.fit(X, [np.nan, *words[1:]]).levels == ("no", "yes")


@pytest.mark.parametrize("y", [
    [None, *Y[1:]], np.r_[np.nan, Y[1:]], pd.array([None, *Y[1:]], "Int64"),
    pd.Categorical([None, *Y[1:]], ordered=True), pd.DataFrame({"y": [pd.NA, *Y[1:]]}),
    MASKED.masked_array(Y, np.arange(300) == 0),
])
def test_each_mark_of_a_missing_value_is_understood(y: Any) -> None:
    fit = polyserial.fit(X, y)
    assert (fit.n, fit.n_dropped) == (299, 1)
    assert np.isnan(fit.weights[0]) and fit.weights[1:] == approx(polyserial.fit(X[1:], Y[1:]).weights)


def test_a_warning_has_the_category_of_its_code() -> None:
    with pytest.warns(polyserial.PolyserialWarning) as caught:
        fit = polyserial.fit(np.exp(X), Y)
    skewed = caught.pop(SkewedXWarning)
    assert skewed.filename == __file__ and 'transform="normal-scores"' in str(skewed.message)
    assert SkewedXWarning.code == "skewed_x" and "skewed_x" in fit.warning_codes
    assert type(pickle.loads(pickle.dumps(skewed.message))) is SkewedXWarning


def test_data_without_an_estimate_give_a_status() -> None:
    with pytest.warns(NoVariationWarning):
        fit = polyserial.fit(X, np.ones(300))
    assert fit.status == "no_variation" and np.isnan(fit.rho) and np.isnan(fit.weights).all()
    assert "no_variation" in repr(fit) and len(fit.to_frame()) == 1


@pytest.mark.parametrize("name, value", [
    ("x", []), ("x", None), ("x", 1.0), ("x", "abc"), ("x", np.array(WORDS)[Y - 1]), ("x", X * 1j), ("x", np.c_[X, X]),
    ("x", [[1], [2, 3]]), ("x", np.r_[np.inf, X[1:]]), ("x", Y.astype("datetime64[D]")), ("y", Y[1:]), ("y", {"a": 1}),
    ("y", [object()] * 300), ("alpha", 3), ("alpha", "a"), ("alpha", [0, 1]), ("alpha", []), ("estimator", "x"),
    ("freq", -Y), ("cluster", [None] * 300), ("scores", [1]), ("start", print), ("se", "opg"), ("confidence", 95),
    ("threads", 10**30),
])
def test_bad_input_is_an_error_that_names_the_argument(name: str, value: Any) -> None:
    arguments: dict[str, Any] = {"x": X, "y": Y, name: value}
    with pytest.raises((TypeError, ValueError), match=f"^(`{name}`|Column '{name}')"):
        polyserial.fit(**arguments)


def test_columns_whose_rows_do_not_belong_together_are_refused() -> None:
    x, y = pd.Series(X), pd.Series(Y)
    for columns in ((x, y.sort_values()), (x.drop(0), y.drop(299))):
        with pytest.raises(ValueError, match="`y` has another index than `x`"):
            polyserial.fit(*columns)
    assert polyserial.fit(x.drop(0), y.drop(0)).n == 299
