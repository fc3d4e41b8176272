from __future__ import annotations

import pickle
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from samples import draw_table

import polyserial
from polyserial.warnings import IncompleteMatrixWarning, category

ITEMS = draw_table()
MATRIX = polyserial.matrix(ITEMS)


def test_an_entry_is_the_fit_of_its_pair() -> None:
    assert MATRIX.kinds == ("ordinal",) * 4 + ("continuous",) and MATRIX.levels[0] == tuple("dcba")
    assert MATRIX.to_frame().loc["score", "q2"] == approx(polyserial.fit(ITEMS["score"], ITEMS["q2"]).rho)
    pair, first = polyserial.polychoric(ITEMS["q1"], ITEMS["q2"]), MATRIX.pairs[0]
    assert [pair.rho, pair.se, *pair.ci] == approx([first.rho, first.se, first.ci_lower, first.ci_upper])
    assert f"{first.rho:.3f}" in repr(MATRIX) and f"{first.rho:.4f}" in repr(pair)
    pairs = MATRIX.to_frame(pairs=True)
    assert list(pairs)[-1] == "warning_codes"
    assert np.sqrt(np.diag(pickle.loads(pickle.dumps(MATRIX)).covariance)) == approx(pairs["se"].to_numpy())


def test_a_table_of_counts_gives_the_fit_of_its_rows() -> None:
    counts, pair = pd.crosstab(ITEMS["q1"], ITEMS["q2"]), polyserial.polychoric(ITEMS["q1"], ITEMS["q2"])
    pd.testing.assert_frame_equal(polyserial.polychoric_table(counts).to_frame(), pair.to_frame())
    assert polyserial.polychoric_table(counts).x_levels == tuple("dcba") and pair.observed == approx(counts.to_numpy())
    assert polyserial.polychoric_table(counts.to_numpy().tolist()).rho == approx(pair.rho)
    with_sums = pd.crosstab(ITEMS["q1"], ITEMS["q2"], margins=True)
    for bad in (with_sums[:-1], with_sums.iloc[:, :-1], counts / 7, -counts, [1, 2], [[1, 2], [3]], [[]], "abc"):
        with pytest.raises((TypeError, ValueError), match="^`counts`"):
            polyserial.polychoric_table(bad)


@pytest.mark.filterwarnings("ignore::polyserial.PolyserialWarning")
def test_an_array_has_its_kinds_inferred_or_given() -> None:
    numbers = np.column_stack([ITEMS[name].cat.codes for name in list(ITEMS)[:4]] + [ITEMS["score"]])
    assert polyserial.matrix(numbers).correlation == approx(MATRIX.correlation)
    assert polyserial.matrix(numbers, estimator="ml", continuous=range(4)).correlation == approx(np.corrcoef(numbers.T))


def test_screening_and_resampling_reach_the_engine() -> None:
    spoilt = ITEMS.copy()
    spoilt.loc[7] = ["a", "d", "a", "d", 120.0]
    result = polyserial.matrix(spoilt, screen=0.001, resamples=200, seed=1)
    assert result.rows and result.rows.p_value[7] < 0.001 and 7 in result.screened_rows
    assert "200 resamples. Seed: 1" in repr(result)
    assert result.draws is not None and result.pairs[2].bootstrap_se == approx(np.std(result.draws[:, 2], ddof=1))


def test_the_order_that_two_words_were_given_is_shown() -> None:
    assert "high < low in pay" in repr(polyserial.matrix(ITEMS.assign(pay=["low", "high"] * 300)))


@pytest.mark.parametrize("code, data, options", [
    ("rows_without_weight", np.random.default_rng(1).normal(size=(500, 2)) + 20 * (np.arange(500) < 100)[:, None], {}),
    ("sparse_table", ITEMS.iloc[:25, :2], {}),
    ("screened_without_robust_fit", ITEMS, {"estimator": "ml", "screen": 0.001}),
    ("too_few_resamples", ITEMS, {"resamples": 10, "seed": 1}),
])
def test_a_warning_is_issued_and_shown(code: str, data: Any, options: Any) -> None:
    with pytest.warns(polyserial.PolyserialWarning) as caught:
        result = polyserial.matrix(data, **options)
    assert f"Warning ({code}): {caught.pop(category(code)).message}" in repr(result)


def test_a_code_with_two_spellings_is_one_warning_of_both_categories() -> None:
    with pytest.warns(polyserial.PolyserialWarning) as caught:
        polyserial.matrix({"x": ITEMS["score"], "rare": np.arange(600) < 1}, resamples=99, seed=1)
    [warning] = [own for own in caught if issubclass(own.category, category("resamples_failed"))]
    assert issubclass(warning.category, category("failed_resamples"))


def test_a_bad_pair_stops_no_other() -> None:
    with pytest.warns(polyserial.PolyserialWarning) as caught:
        result = polyserial.matrix(ITEMS.assign(same=1))
    assert "'same'" in str(caught.pop(IncompleteMatrixWarning).message)
    assert result.correlation[:5, :5] == approx(MATRIX.correlation) and np.isnan(result.correlation[5, :5]).all()


@pytest.mark.parametrize("data", [
    None, [1, 2], {}, ITEMS[["q1"]], ITEMS[:0], ITEMS[["q1", "q1"]], {"a": [1, 2], "b": [1]},
    ITEMS.assign(site=list("abc") * 200), ITEMS.assign(score=np.inf),
])
def test_bad_data_is_an_error_that_names_it(data: Any) -> None:
    with pytest.raises((TypeError, ValueError), match="`data`"):
        polyserial.matrix(data)
