#!/usr/bin/env python3
"""Prints examples/questionnaire.csv: invented answers on two factors, with missing values and careless respondents."""
import bisect
import math
import random

BETWEEN_FACTORS = -0.4
ROWS = 800
CARELESS_EVERY = 16

# Each item's factor and loading. A negative loading is a reverse-worded item.
ITEMS = {
    "calm1": (0, 0.8),
    "calm2": (0, 0.75),
    "calm3": (0, -0.7),
    "calm4": (0, 0.7),
    "calm5": (0, -0.75),
    "strain1": (1, 0.8),
    "strain2": (1, -0.75),
    "strain3": (1, 0.7),
    "strain4": (1, 0.75),
    "strain5": (1, -0.7),
}
THRESHOLDS = [-1.5, -0.6, 0.4, 1.4]
draw = random.Random(2026)


def latent(loading: float, factor: float) -> float:
    return loading * factor + math.sqrt(1 - loading**2) * draw.gauss(0, 1)


print(",".join(["id", *ITEMS, "sleep", "overtime"]))
for row in range(1, ROWS + 1):
    calm = draw.gauss(0, 1)
    factors = calm, latent(BETWEEN_FACTORS, calm)
    answers = [1 + bisect.bisect(THRESHOLDS, latent(loading, factors[factor])) for factor, loading in ITEMS.values()]
    if row % CARELESS_EVERY == 0:
        # The same end of the scale throughout, whatever the wording.
        answers = [draw.choice([1, 5])] * len(ITEMS)
    cells = ["" if draw.random() < 0.02 else str(answer) for answer in answers]
    sleep, overtime = 7 + 0.9 * latent(0.5, factors[0]), 6 + 1.5 * latent(0.6, factors[1])
    print(",".join([f"P{row:03}", *cells, f"{sleep:.1f}", f"{overtime:.1f}"]))
