#!/usr/bin/env python3
"""Prints examples/survey.csv: an invented survey with text levels, missing answers and a few entry errors."""
import bisect
import math
import random

SATISFACTION = ["very low", "low", "medium", "high", "very high"]
draw = random.Random(2026)


def level(rho: float, z: float, thresholds: list[float]) -> int:
    return bisect.bisect(thresholds, rho * z + math.sqrt(1 - rho**2) * draw.gauss(0, 1))


print("id,site,stress,hours,satisfaction,sleep,smoker")
for row in range(1, 401):
    z = draw.gauss(0, 1)
    stress, hours = 50 + 10 * z, 39 + 6 * (0.4 * z + math.sqrt(0.84) * draw.gauss(0, 1))
    satisfaction = SATISFACTION[level(-0.55, z, [-1.4, -0.6, 0.3, 1.2])]
    sleep, smoker = 1 + level(-0.4, z, [-1.1, -0.1, 0.9]), ["no", "yes"][level(0.25, z, [0.7])]
    if row in (37, 118, 203, 291, 366):
        # A stray leading 1, on people who were content.
        stress, satisfaction = 100 + min(stress, 45), "very high"
    stress_text = "NA" if row % 97 == 0 else f"{stress:.1f}"
    site, sleep_text = "north" if row <= 220 else "south", "" if row % 131 == 0 else str(sleep)
    print(f"P{row:03},{site},{stress_text},{hours:.1f},{satisfaction},{sleep_text},{smoker}")
