"""A batch, a bootstrap and a sweep from Python.

Usage: hosts.py BACKEND, or fork for the GPU here and then in a child.
It prints their results as JSON, and the warnings about the GPU to standard error.
"""

import csv
import json
import multiprocessing
import sys
import warnings
from typing import Any

import polyserial


def compute(backend: Any) -> dict[str, object]:
    with open("examples/survey.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if {row["stress"], row["sleep"]}.isdisjoint({"", "NA"})]
    x, y = [float(row["stress"]) for row in rows], [row["sleep"] for row in rows]
    where: dict[str, Any] = {"threads": 2, "backend": backend, "device": "cuda:0" if backend == "auto" else None}
    batch = polyserial.fit_many([x[i:] for i in range(40)], [y[i:] for i in range(40)], [0, 0.5], **where)
    boot = polyserial.bootstrap(x, y, resamples=800, seed=3, **where)
    draws = [statistic.draws.tolist() for statistic in boot.statistics]
    design = {"n": 200, "reps": 2, "estimator": "robust", "interval": ["wald", "percentile"], "resamples": 60}
    sweep = polyserial.simulate(design, progress=False, **where).cells["mean_se"].tolist()
    fits = {"status": batch.status.tolist(), "rho": batch.rho.tolist(), "se": batch.se.tolist()}
    return {**fits, "draws": draws, "sweep": sweep}


warnings.simplefilter("ignore")
warnings.simplefilter("always", polyserial.warnings.category("gpu_not_used"))
results = compute("gpu" if sys.argv[1] == "fork" else sys.argv[1])
if sys.argv[1] == "fork":
    with multiprocessing.get_context("fork").Pool(1) as pool:
        results = pool.apply(compute, ["gpu"])
json.dump(results, sys.stdout)
