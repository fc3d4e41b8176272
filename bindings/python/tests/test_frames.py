"""Frames of Arrow's libraries, and the rules for groups, clusters and weights."""
import datetime
import warnings

import numpy as np
import pandas as pd
import pytest

import polyserial

ROWS = 400
LEVELS = ["mid", "low", "top", "high"]
random = np.random.default_rng(1)
X = random.normal(size=ROWS)
Y = np.digitize(0.6 * X + 0.8 * random.normal(size=ROWS), [-1, 0, 1])
CLUSTERS = random.integers(0, 40, ROWS)
GAPS = np.arange(ROWS) % 10 == 0
LABELS = [None if gap else LEVELS[level] for gap, level in zip(GAPS, Y)]
TABLE = pd.DataFrame({"x": X, "y": Y})


@pytest.fixture(autouse=True)
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", polyserial.PolyserialWarning)
        yield


@pytest.fixture
def pa():
    return pytest.importorskip("pyarrow", "14")


@pytest.fixture
def pl():
    return pytest.importorskip("polars", "1.3")


def ordered(pa):
    return pa.DictionaryArray.from_arrays(pa.array(Y, pa.int8(), mask=GAPS), LEVELS, ordered=True)


def assert_read_in_order(y):
    fit = polyserial.fit(X, y)
    assert (fit.levels, fit.n, fit.rho) == (tuple(LEVELS), 360, polyserial.fit(X[~GAPS], Y[~GAPS]).rho)


def test_an_ordered_dictionary_keeps_its_order_and_its_nulls(pa):
    column = ordered(pa)
    assert_read_in_order(column)
    assert_read_in_order(pa.chunked_array([column[:13], column[13:]]))
    assert_read_in_order(pd.Series(pd.arrays.ArrowExtensionArray(column)))


def test_an_enum_keeps_its_order_and_a_categorical_is_text(pl):
    assert_read_in_order(pl.Series(LABELS, dtype=pl.Enum(LEVELS)))
    words = [["never", "rarely", "often", "always"][level] for level in Y]
    assert polyserial.fit(X, pl.Series(words, dtype=pl.Categorical)).rho == polyserial.fit(X, Y).rho


def test_every_library_gives_the_matrix_of_pandas(pa, pl):
    duckdb = pytest.importorskip("duckdb")
    table = pa.table({"x": pa.array(X, mask=GAPS), "y": pa.array(Y, pa.uint8()), "high": X + Y > 2.5, "n": 4 - Y // 2})
    table = table.slice(3)
    expected = polyserial.matrix(table.to_pandas(), estimator="two-step")
    frames = table, table.to_reader(50), table.to_batches()[0], pl.from_arrow(table), duckdb.from_arrow(table)
    for frame in (*frames, table.to_pandas(types_mapper=pd.ArrowDtype)):
        found = polyserial.matrix(frame, estimator="two-step")
        assert found.levels == expected.levels
        np.testing.assert_array_equal(found.correlation, expected.correlation)


def test_frames_serve_as_batches_and_as_imputations(pa, pl):
    xs, ys = {"a": X, "b": -X}, {"a": Y, "b": Y}
    batch = polyserial.fit_many(pl.DataFrame(xs), pa.table(ys))
    np.testing.assert_array_equal(batch.rho, polyserial.fit_many(xs, ys).rho)
    assert polyserial.fit_many(pa.array(X), {"y": ordered(pa)}).n == [360]
    with pytest.raises(ValueError, match="another order"):
        polyserial.fit_many(pl.DataFrame(xs), pl.DataFrame(ys).select("b", "a"))
    frame = pl.DataFrame({"x": X, "y": pl.Series(LABELS, dtype=pl.Enum(LEVELS))})
    assert polyserial.matrix([frame, frame]).levels[1] == tuple(LEVELS)
    assert polyserial.matrix_many([frame, frame]).correlation[1, 0, 1] == polyserial.matrix(frame).correlation[0, 1]


def test_a_column_of_another_type_is_refused_or_left_out(pa):
    days = pa.array([datetime.date(2020, 1, 1 + row % 2) for row in range(ROWS)])
    for column, holds in (days, "dates"), (pa.array([[1]] * ROWS), "list"), (pa.array([b"a", b"b"] * 200), "binary"):
        with pytest.raises(TypeError, match=holds):
            polyserial.fit(X, column)
    table = pa.table({"x": X, "y": Y, "day": days})
    assert [column.name for column in polyserial.matrix(table).left_out] == ["day"]
    assert list(polyserial.matrix(table, by="day")) == ["2020-01-01", "2020-01-02"]
    months = pa.table(TABLE.assign(month=pd.period_range("2020", periods=4, freq="M")[Y]))
    assert polyserial.matrix(months).names == ("x", "y")


@pytest.mark.parametrize("library", ["pandas", "pyarrow"])
def test_long_identifiers_stay_apart_beside_a_missing_one(library):
    def column(values):
        values = [None, *map(int, values[1:])]
        return pd.array(values, "Int64") if library == "pandas" else pytest.importorskip("pyarrow", "14").array(values)

    expected = polyserial.matrix(TABLE[1:], cluster=CLUSTERS[1:]).se
    np.testing.assert_allclose(polyserial.matrix(TABLE, cluster=column(10**17 + CLUSTERS)).se, expected, 1e-9)
    groups = polyserial.matrix({"x": X, "y": Y, "g": column(10**18 + CLUSTERS % 2)}, by="g")
    assert list(groups) == [str(10**18), str(10**18 + 1)]


def test_several_group_columns_follow_the_rules_of_one():
    table = TABLE.assign(g=np.where(GAPS, -7, CLUSTERS // 20), h=np.where(CLUSTERS % 2, "b", "a"))
    groups = polyserial.matrix(table, by=["g", "h"], na=-7)
    assert (groups.by, list(groups)) == ("g, h", ["0, a", "0, b", "1, a", "1, b"])
    assert sum(own.n for own in groups.values()) == 360


def test_a_vector_follows_the_rules_of_a_named_column():
    clusters, weights = np.where(GAPS, "", CLUSTERS.astype(str)), np.where(CLUSTERS == 3, -9, 1 + CLUSTERS % 3)
    kept = ~GAPS & (CLUSTERS != 3)
    expected = polyserial.fit(X[kept], Y[kept], cluster=CLUSTERS[kept], sampling_weights=weights[kept])
    rows = {"cluster": clusters, "sampling_weights": weights, "na": -9}
    named = polyserial.matrix(TABLE.assign(k=clusters, w=weights), cluster="k", sampling_weights="w", na=-9)
    errors = named.se[0, 1], polyserial.matrix(TABLE, **rows).se[0, 1], polyserial.fit(X, Y, **rows).se
    np.testing.assert_allclose(errors, expected.se, 1e-5)


@pytest.mark.filterwarnings("ignore::polyserial.warnings.MissingSetAsideWarning")
@pytest.mark.parametrize("name", ["cluster", "sampling_weights"])
def test_a_pair_sets_aside_a_code_among_plain_weights_or_clusters(name):
    values = np.where(GAPS, -9, 1 + CLUSTERS)
    expected = polyserial.fit(X[~GAPS], Y[~GAPS], **{name: values[~GAPS]})
    fitted = polyserial.fit(X, Y, **{name: values})
    assert fitted.n == expected.n
    np.testing.assert_allclose(fitted.se, expected.se, 1e-9)


def test_several_group_columns_may_be_vectors():
    g, h = CLUSTERS // 20, np.where(CLUSTERS % 2, "b", "a")
    table = TABLE.assign(g=g, h=h)
    expected = {name: own.pairs for name, own in polyserial.matrix(table, by=["g", "h"]).items()}
    for data, by in ((TABLE, [g, h]), (TABLE, table[["g", "h"]]), (TABLE.assign(g=g), ["g", h])):
        assert {name: own.pairs for name, own in polyserial.matrix(data, by=by).items()} == expected


def test_a_code_is_found_among_floats():
    assert polyserial.fit(np.where(GAPS, -1.9, X).astype("f4"), Y, na=-1.9).n == 360


def test_a_diagnosed_batch_names_a_code_in_a_later_set():
    sets = [TABLE, TABLE.assign(y=np.where(GAPS, -99, Y))]
    assert "possible_missing_code" in polyserial.matrix_many(sets, diagnose=True).warning_codes
    assert "missing_code_not_found" not in polyserial.matrix_many(sets, na=-99).warning_codes
