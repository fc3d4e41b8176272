"""The values that options can take."""
from typing import Any, Iterable, Literal, Mapping, Sequence, Union

Estimator = Literal["robust", "dpd", "ml", "two-step"]
Transform = Literal["none", "log", "normal-scores"]
Start = Literal["auto", "shortest-half", "median", "moments", "lowest"]
Optimizer = Literal["auto", "newton", "bfgs", "nelder-mead"]
StandardErrors = Literal["auto", "sandwich", "opg"]
Interval = Literal["fisher", "wald"]
Precision = Literal["double", "single"]
Backend = Literal["auto", "simd", "gpu", "reference"]
Devices = Union[str, Sequence[str], None]
Missing = Literal["check", "pairwise"]
ScreenBy = Literal["all", "misfit", "likelihood", "repeats"]
Limit = Union[float, Literal["auto"], None]
Resampling = Literal["cases", "stratified", "cluster", "parametric"]

# Values for every column, or a dict of them by column.
Values = Union[float, str, Iterable[Any], Mapping[Any, Any], None]
