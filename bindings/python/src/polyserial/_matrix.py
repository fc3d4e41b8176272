"""The mixed correlation matrix of a table."""
from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import count, repeat
from typing import (
    TYPE_CHECKING, Any, Hashable, Iterable, Iterator, Mapping, NamedTuple, Sequence, Union, cast, overload,
)

import numpy as np
from numpy.typing import ArrayLike

from . import _present
from ._choices import Estimator, Interval, Limit, Missing, ScreenBy, Transform, Values
from ._arrow import from_arrow
from ._columns import (
    Unusable, as_column, as_identifiers, is_column, is_named, refuse_misaligned, with_columns,
)
from ._engine import Counts, Floats, Items, Record, run
from ._imputations import stacked
from ._statistics import ModelStatistics, new_statistics
from .warnings import signal

if TYPE_CHECKING:
    import pandas

Table = Union["pandas.DataFrame", Mapping[Any, ArrayLike], ArrayLike]

# A column's name, or a value for each row.
Rows = Union[Hashable, ArrayLike, None]

Names = Union[Iterable[object], None]


class Pair(NamedTuple):
    """One entry of a matrix. The fields after `warning_codes` need `resamples` or `minus_ml`."""

    first: str
    second: str
    kind: str
    status: str
    n: int
    rho: float
    se: float
    ci_lower: float
    ci_upper: float
    p_value: float
    warning_codes: str
    bootstrap_se: float | None = None
    percentile_lower: float | None = None
    percentile_upper: float | None = None
    minus_ml: float | None = None
    minus_ml_se: float | None = None
    minus_ml_p_value: float | None = None
    bca_lower: float | None = None
    bca_upper: float | None = None


class RowMisfits(NamedTuple):
    """For each row: the number of its values, its misfit over all pairs, and its p-value under the model."""

    values: Counts
    misfit: Floats
    p_value: Floats


class LeftOut(NamedTuple):
    """A column that is neither ordinal nor continuous. `advice` says how to use it all the same."""

    name: str
    kind: str
    detail: str
    advice: str | None


@dataclass(frozen=True, eq=False, repr=False)
class CorrelationMatrix(_present.Result):
    """A matrix of polychoric, polyserial and Pearson correlations. An entry without an estimate is NaN.

    `pairs`, `covariance` and the columns of `draws` are in the order of `numpy.triu_indices(len(names), 1)`. `counts`
    holds each pair's complete rows. `repaired` is the nearest correlation matrix where `correlation` is not positive
    definite. `screened_rows` counts from 0. `orders` says where the order of each column's levels came from.
    `comparison` says how far the robust entries lie from ML's. `screened_reasons` and `row_reasons` name the signal
    that speaks most against each screened row, and against each of `rows`. `row_has_one_answer` marks those that give
    one answer throughout. A group's `rows` are those of the table at `group_rows`.
    """

    estimator: str
    alpha: float
    c: float
    transform: str
    confidence: float
    names: tuple[str, ...]
    kinds: tuple[str, ...]
    levels: tuple[tuple[str, ...], ...]
    n: int
    correlation: Floats
    se: Floats
    counts: Floats
    pairs: tuple[Pair, ...]
    smallest_eigenvalue: float
    repaired: Floats | None
    largest_change: float
    rows: RowMisfits | None
    screened_rows: Counts
    resamples: int
    seed: int | None
    draws: Floats | None
    warnings: tuple[str, ...]
    warning_codes: tuple[str, ...]
    orders: tuple[str | None, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    set_aside: tuple[str, ...] = ()
    by: str | None = None
    group: str | None = None
    limit: str | None = None
    correct: float = 0
    screen_by: str | None = None
    comparison: str | None = None
    screened_reasons: tuple[str, ...] = ()
    row_reasons: tuple[str, ...] = ()
    acceleration: Floats | None = None
    group_rows: Counts | None = None
    row_has_one_answer: Counts | None = None
    missing: str = "check"
    imputations: int = 0
    _kept: Record | None = None

    @cached_property
    def covariance(self) -> Floats:
        """The covariance of all entries. It can be large, so it is computed when it is first read."""
        return cast(Floats, signal(self._ask("covariance"))["covariance"])

    def statistics(
        self, variables: Names = None, predictors: Names = None, missing: Missing | None = None
    ) -> ModelStatistics:
        """The thresholds, means, slopes, variances and covariances of a model, from the rows that this matrix kept.

        Args:
            variables: The model's variables, in order. By default, all but the predictors.
            predictors: The numeric columns that each is regressed on. By default, the other covariates.
            missing: As in `matrix`, and by default what was given there.
        """
        reply = self._ask("statistics", variables=as_names(variables), predictors=as_names(predictors), missing=missing)
        return new_statistics(signal(reply))

    def resampled_matrices(self, positive_definite: bool = False, threads: int | None = None) -> Floats:
        """The matrix of each bootstrap resample, as an array of resamples by columns by columns.

        Args:
            positive_definite: Whether a matrix that is not gives way to the nearest that is. One with a missing entry
                stays as it is.
        """
        reply = run("resamples", {"draws": self.draws, "positive_definite": positive_definite, "threads": threads})
        return cast(Floats, reply["matrices"].reshape(-1, len(self.names), len(self.names)))

    def to_frame(self, *, pairs: bool = False) -> pandas.DataFrame:
        """The matrix with its names; or with `pairs`, a row for each entry."""
        if pairs:
            absent = [name for name in Pair._field_defaults if getattr(self.pairs[0], name) is None]
            return _present.frame(self.pairs).drop(columns=absent)
        return _present.frame(self.correlation, self.names)

    def __repr__(self) -> str:
        return _present.described(self, "matrix", square_text(self.names, self.correlation))


@dataclass(frozen=True, eq=False, repr=False)
class MatrixGroups(Mapping[str, CorrelationMatrix]):
    """A matrix for each group, by the group's name as text. All have the same kinds and levels."""

    by: str
    matrices: tuple[CorrelationMatrix, ...]

    def __getitem__(self, group: object) -> CorrelationMatrix:
        return {own.group: own for own in self.matrices}[str(group)]

    def __iter__(self) -> Iterator[str]:
        return (str(own.group) for own in self.matrices)

    def __len__(self) -> int:
        return len(self.matrices)

    def statistics(
        self, variables: Names = None, predictors: Names = None, missing: Missing | None = None
    ) -> dict[str, ModelStatistics]:
        """Each group's `statistics`. It is an error if a group lacks a level that another has."""
        groups = Items(map(_present.as_record, self.matrices))
        scope = {"variables": as_names(variables), "predictors": as_names(predictors), "missing": missing}
        reply = signal(run("statistics", {"result": groups, **scope}))
        return dict(zip(self, map(new_statistics, reply["groups"])))

    def to_frame(self) -> pandas.DataFrame:
        """A row for each entry of each group."""
        return _present.frame([
            {"group": group} | row for group, own in self.items() for row in own.to_frame(pairs=True).to_dict("records")
        ])

    def __repr__(self) -> str:
        heading = _present.described({"count": len(self), "by": self.by}, "groups")
        return "\n\n".join([heading, *map(repr, self.matrices)])


@overload
def matrix(data: Table | Sequence[Table], *, by: None = None, **options: Any) -> CorrelationMatrix:
    ...


@overload
def matrix(data: Table | Sequence[Table], *, by: str | int | ArrayLike, **options: Any) -> MatrixGroups:
    ...


def matrix(  # type: ignore[misc]  # The overloads only tell the two kinds of result apart.
    data: Table | Sequence[Table], *,
    estimator: Estimator = "robust", alpha: float | None = None, c: Limit = None, correct: float = 0.5,
    ordinal: Iterable[object] | None = None, continuous: Iterable[object] | None = None, transform: Transform = "none",
    freq: Rows = None, sampling_weights: Rows = None, cluster: Rows = None, by: Rows = None,
    screen: float | None = None, row_misfit: bool = False, resamples: int | None = None, seed: int | None = None,
    interval: Interval = "fisher", confidence: float = 0.95, threads: int | None = None,
    na: Values = None, levels: Values = None, merge_levels: Values = None, keep: Values = None,
    covariates: Iterable[object] | None = None, screen_by: ScreenBy = "all", minus_ml: bool = False,
    imputation: Hashable = None, missing: Missing = "check",
) -> CorrelationMatrix | MatrixGroups:
    """Fits each pair of columns to the rows that have both values. A pair that fails stops no other.

    Args:
        data: A data frame, a dict of columns, or an array with a column for each variable, named "0", "1" and so on.
            A column that is neither ordinal nor continuous is left out and named. A list of such tables holds
            imputed data sets, whose entries and statistics are pooled by Rubin's rules.
        alpha: The robust estimator's constant for pairs with a continuous column. By default 0.5.
        c, correct: For pairs of ordinal columns, as in `polychoric`.
        minus_ml: Whether each pair gets its robust entry minus ML's, with a standard error and a p-value.
        ordinal, continuous: Names of columns to take so. Otherwise categories and text are ordinal, and so are
            numbers with few values. A doubtful choice gets a warning.
        freq, sampling_weights, cluster: The name of a column, which is then no variable; or a value for each row.
        covariates: Names of observed predictors, such as a 0/1 column, which have no latent variable behind them.
        by: The names of the columns that say each row's group, or such columns themselves. Each gets a matrix.
        na, keep, levels, merge_levels: For every column that they fit, or by column: {"age": 999, None: -99}, where
            None stands for every column.
        screen: Fits again without the rows whose p-value is below this, such as 0.001.
        screen_by: What the p-value rests on: "likelihood" finds random answers, "repeats" one answer given again and
            again, and "misfit" wild numbers.
        row_misfit: Whether to give each row's p-value in `rows`, as screening does anyway.
        imputation: The column that numbers the imputed data sets, where `data` is one long table of them.
        missing: With "check", `statistics` refuses a model where the other columns show that missing values bias it.
            With "pairwise" it goes on.
        resamples, seed: For a bootstrap of the whole matrix.

    The other arguments are those of `fit`.
    """
    given = dict(locals())
    if isinstance(data, (list, tuple)):
        return cast("CorrelationMatrix | MatrixGroups", matrix(**stacked([named_columns(own) for own in data], given)))
    columns = named_columns(data)
    rows = {name: given[name] for name in ("freq", "sampling_weights", "cluster", "by") if given[name] is not None}
    refuse_misaligned({f'data["{name}"]': column for name, column in columns} | rows)
    named: Record = {name: [str(own)] for name, own in rows.items() if not is_column(own)}
    if is_column(by):
        named["by"] = _group_columns(columns, by)
    identifying = (*named.get("by", ()), *named.get("cluster", ()))
    arguments = with_columns(given) | named | {
        "data": Items(converted(column, name, name in identifying) for name, column in columns),
        "names": [name for name, _ in columns] or None,
        "ordinal": as_names(ordinal),
        "continuous": as_names(continuous),
        "covariates": as_names(covariates),
        "imputation": as_names(imputation),
    }
    fields = run("matrix", arguments)
    signal(left_out(fields)[1])
    signal(fields)
    return _new(fields) if by is None else MatrixGroups(fields["by"], tuple(map(_new, fields["groups"])))


def left_out(fields: Record) -> tuple[tuple[LeftOut, ...], Record]:
    """The columns, and the warning that names them."""
    columns = tuple(map(LeftOut, *(fields["left_out"][name] for name in LeftOut._fields)))
    notes = [_present.described({"left_out": columns}, "left-out")] if columns else []
    return columns, {"warnings": notes, "warning_codes": ["column_left_out"]}


def square_text(names: tuple[str, ...], entries: Floats) -> list[str]:
    cells = [[name, *(f"{rho:.3f}" for rho in row[:10])] for name, row in zip(names[:10], entries)]
    return _present.aligned([["", *names[:10]], *cells]) + ["... to_frame() has every column"] * (len(names) > 10)


def _new(fields: Record) -> CorrelationMatrix:
    table = {name: own if isinstance(own, tuple) else own.tolist() for name, own in fields["pairs"].items()}
    fields.update(
        row_reasons=fields["rows"].pop("reason") if fields["rows"] else (),
        row_has_one_answer=fields["rows"] and fields["rows"].pop("one_answer", None),
        pairs=tuple(map(Pair, *(table.get(name, repeat(None)) for name in Pair._fields))),
        rows=fields["rows"] and RowMisfits(**fields["rows"]),
        left_out=left_out(fields)[0],
    )
    return CorrelationMatrix._of(fields)


def converted(column: Any, name: str, is_identifying: bool) -> Any:
    try:
        return (as_identifiers if is_identifying else as_column)(column, f'Column "{name}" of `data`')
    except Unusable as unusable:
        return {"unusable": unusable.holds}


def _group_columns(columns: list[tuple[str, Any]], by: Any) -> list[str]:
    """The engine groups by columns of the table, so a value for each row is added to them."""
    names = {name for name, _ in columns}

    def added(column: Any, title: str = "group") -> str:
        refuse_misaligned({f'data["{name}"]': own for name, own in columns[:1]} | {"by": column})
        columns.append((next(name for marks in count() if (name := title + "_" * marks) not in names), column))
        names.add(columns[-1][0])
        return columns[-1][0]

    if is_named(by := from_arrow(by)):
        return [added(column, str(name)) for name, column in by.items()]
    if not isinstance(by, (list, tuple)):
        return [added(by)]
    has_one_per_row = columns and len(by) == len(columns[0][1]) and set(map(str, by)) - names
    return [added(by)] if has_one_per_row else [added(own) if is_column(own) else str(own) for own in by]


def named_columns(data: Any) -> list[tuple[str, Any]]:
    if is_named(data := from_arrow(data)):
        return [(str(name), column) for name, column in data.items()]
    if isinstance(data, np.ndarray) and data.ndim == 2:
        return [(str(index), column) for index, column in enumerate(data.T)]
    if hasattr(data, "groups"):
        raise TypeError("`data` is grouped. Give the data frame itself, and its group column as `by`.")
    raise TypeError("`data` must be a data frame, a dict of columns or a two-dimensional array.")


def as_names(names: Any) -> list[str] | None:
    if isinstance(names, Iterable) and not isinstance(names, str):
        return [str(name) for name in names]
    return None if names is None else [str(names)]
