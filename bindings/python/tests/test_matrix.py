from __future__ import annotations

import pickle
import re
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from samples import FIXTURES, draw_table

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
    result = polyserial.matrix(spoilt, screen=0.001, resamples=1000, seed=1)
    assert result.rows and result.rows.p_value[7] < 0.001 and 7 in result.screened_rows
    assert "1,000 resamples, seed 1" in repr(result)
    assert result.draws is not None and result.pairs[2].bootstrap_se == approx(np.std(result.draws[:, 2], ddof=1))


def test_the_order_of_levels_that_came_from_text_is_shown() -> None:
    shown = repr(polyserial.matrix(ITEMS.assign(pay=["low", "high"] * 300)))
    assert "d < c < b < a in q1, q2, q3, q4\nlow < high in pay" in shown


def test_a_column_that_is_neither_ordinal_nor_continuous_is_left_out_and_named() -> None:
    days = pd.date_range("2020", periods=600)
    remarks = [f"a {i**0.5} b" for i in range(600)]
    messy = ITEMS.assign(day=days, zoned=days.tz_localize("UTC"), remark=remarks, parts=[[1]] * 600)
    with pytest.warns(category("column_left_out")) as caught:
        result = polyserial.matrix(messy)
    assert [column.name for column in result.left_out] == ["day", "zoned", "remark", "parts"]
    assert "'day'" in str(caught[0].message) and caught[0].filename == __file__ and "'remark' (" in repr(result)
    assert result.pairs == MATRIX.pairs


def test_the_advice_for_a_code_that_looks_missing_can_be_pasted() -> None:
    table = pd.DataFrame({"x": ITEMS["score"], "my item": np.r_[[40] * 12, ITEMS["q1"].cat.codes[12:]]})
    with pytest.warns(polyserial.PolyserialWarning):
        advice = re.findall(r"na ?= ?\{.*\}", "\n".join(polyserial.matrix(table).warnings))[0]
    assert eval(f"polyserial.matrix(table, {advice})").levels[1] == tuple("0123")


@pytest.mark.parametrize("name, values", [
    ("freq", np.arange(600) % 3 + 1), ("sampling_weights", np.arange(600) % 4 / 3 + 1),
    ("cluster", 10**18 + np.arange(600) % 60), ("cluster", np.datetime64("2020-01-01") + np.arange(600) % 60),
])
def test_weights_and_clusters_may_be_columns_of_the_table(name: str, values: Any) -> None:
    by_name: Any = {name: "own"}
    by_value: Any = {name: values}
    expected = polyserial.matrix(ITEMS, **by_value).covariance
    assert polyserial.matrix(ITEMS.assign(own=values), **by_name).covariance == approx(expected)


def test_by_gives_the_matrix_of_the_rows_of_each_group() -> None:
    table = ITEMS.assign(sex=["f", "m"] * 300)
    groups = pickle.loads(pickle.dumps(polyserial.matrix(table, by="sex")))
    assert list(groups) == ["f", "m"] and "sex = m: Robust" in repr(groups)
    assert groups["m"].covariance == approx(polyserial.matrix(ITEMS[1::2]).covariance)
    assert groups.to_frame()["group"].tolist() == ["f"] * 10 + ["m"] * 10
    assert polyserial.matrix(ITEMS, by=np.arange(600) % 2)[1].pairs == groups["m"].pairs
    assert list(polyserial.matrix(table.assign(wave=1), by=["sex", "wave"])) == ["f, 1", "m, 1"]
    with pytest.raises(TypeError, match="`by`"):
        polyserial.matrix(table.groupby("sex"))


@pytest.mark.parametrize("code, data, options", [
    ("rows_without_weight", np.random.default_rng(1).normal(size=(500, 2)) + 20 * (np.arange(500) < 100)[:, None], {}),
    ("sparse_table", ITEMS.iloc[:25, :2], {"c": 0.6}),
    ("screened_without_robust_fit", ITEMS, {"estimator": "ml", "screen": 0.001}),
    ("too_few_resamples", ITEMS, {"resamples": 10, "seed": 1}),
])
def test_a_warning_is_issued_and_shown(code: str, data: Any, options: Any) -> None:
    with pytest.warns(polyserial.PolyserialWarning) as caught:
        result = polyserial.matrix(data, **options)
    assert f"Warning ({code}): {caught.pop(category(code)).message}" in repr(result)


def test_a_bad_pair_stops_no_other() -> None:
    with pytest.warns(polyserial.PolyserialWarning) as caught:
        result = polyserial.matrix(ITEMS.assign(same=1))
    assert "'same'" in str(caught.pop(IncompleteMatrixWarning).message)
    assert result.correlation[:5, :5] == approx(MATRIX.correlation) and np.isnan(result.correlation[5, :5]).all()


@pytest.mark.parametrize("data", [
    None, [1, 2], {}, ITEMS[["q1"]], ITEMS[:0], ITEMS[["q1", "q1"]], {"a": [1, 2], "b": [1]},
    ITEMS.assign(score=np.inf),
])
def test_bad_data_is_an_error_that_names_it(data: Any) -> None:
    with pytest.raises((TypeError, ValueError), match="`data`|Column 'score'"):
        polyserial.matrix(data)


def test_the_matrix_says_which_limit_it_used_and_how_far_it_lies_from_ml() -> None:
    assert "c auto)\nThe robust entries differ" in repr(MATRIX)
    assert "c 0.6)" in repr(polyserial.matrix(ITEMS, c=0.6))
    pairs = polyserial.matrix(ITEMS, minus_ml=True).to_frame(pairs=True)
    ml = polyserial.matrix(ITEMS, estimator="ml").to_frame(pairs=True)
    assert pairs["minus_ml"].tolist() == approx((pairs["rho"] - ml["rho"]).tolist())
    assert "minus_ml" not in ml and "bootstrap_se" not in pairs


@pytest.mark.filterwarnings("ignore::polyserial.PolyserialWarning")
def test_screening_names_its_reasons() -> None:
    answers = pd.read_csv(FIXTURES / "Matrix" / "small-sample.csv")
    answers.iloc[6] = 3
    result = polyserial.matrix(answers, screen=0.005, screen_by="repeats")
    assert result.row_reasons[6] == "repeats" and "For repeated answers: 6" in repr(result)


def test_polychoric_takes_a_table_and_gives_its_residuals_and_covariance() -> None:
    fit = polyserial.polychoric(pd.crosstab(ITEMS["q1"], ITEMS["q2"]))
    assert fit.rho == approx(MATRIX.correlation[0, 1])
    assert fit.residuals == approx(np.asarray(fit.observed) / np.asarray(fit.expected) - 1)
    assert np.sqrt(np.diag(np.asarray(fit.covariance))) == approx([fit.se, *fit.x_thresholds_se, *fit.y_thresholds_se])
    with pytest.warns(category("continuity_corrected")):
        corrected = polyserial.polychoric([[50, 30], [0, 10]])
    assert corrected.rho == approx(polyserial.polychoric([[99, 61], [1, 19]]).rho)
    with pytest.raises(ValueError, match="columns of answers"):
        polyserial.polychoric(np.ones((100, 2)))
