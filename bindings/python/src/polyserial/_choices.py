"""The values that options can take."""
from typing import Literal

Estimator = Literal["robust", "dpd", "ml", "two-step"]
Transform = Literal["none", "log", "normal-scores"]
Start = Literal["auto", "shortest-half", "median", "moments", "lowest"]
Optimizer = Literal["auto", "newton", "bfgs", "nelder-mead"]
StandardErrors = Literal["auto", "sandwich", "opg"]
Interval = Literal["fisher", "wald"]
Resampling = Literal["cases", "stratified", "cluster", "parametric"]
