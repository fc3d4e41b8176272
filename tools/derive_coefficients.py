#!/usr/bin/env python3
"""Derives the coefficients in src/Polyserial.Kernels/Formula/Elementary.cs. Needs mpmath.

Each fit is close to minimax in relative error: least squares, reweighted by Lawson's rule.
Coefficients are printed from the highest power down, the order of Horner's scheme.
"""
from collections.abc import Callable

import mpmath as mp

mp.mp.dps = 60
NODES, ROUNDS = 120, 24


def chebyshev_nodes(low: mp.mpf, high: mp.mpf) -> list[mp.mpf]:
    return [low + (high - low) * (1 - mp.cospi((i + mp.mpf(0.5)) / NODES)) / 2 for i in range(NODES)]


def fit(
    function: Callable[[mp.mpf], mp.mpf], points: list[mp.mpf], top: int, bottom: int = 0
) -> tuple[list[mp.mpf], list[mp.mpf], mp.mpf]:
    """Numerator of degree `top`, monic denominator of degree `bottom`, and the worst relative error."""
    values = [function(x) for x in points]
    emphasis = [mp.mpf(1)] * len(points)
    denominators = [(1 + x) ** bottom for x in points]
    for step in range(ROUNDS):
        rows, right = [], []
        for x, y, weight, d in zip(points, values, emphasis, denominators):
            scale = mp.sqrt(weight) / (y * d)
            above = [scale * x**k for k in range(top, -1, -1)]
            rows.append(above + [-scale * y * x**k for k in range(bottom - 1, -1, -1)])
            right.append(scale * y * x**bottom)
        design = mp.matrix(rows)
        solution = list(mp.lu_solve(design.T * design, design.T * mp.matrix(right)))
        numerator, denominator = solution[:top + 1], [1, *solution[top + 1:]]
        denominators = [mp.polyval(denominator, x) for x in points]
        errors = [abs(mp.polyval(numerator, x) / d / y - 1) for x, y, d in zip(points, values, denominators)]
        if step > 3:
            emphasis = [w * e / max(errors) for w, e in zip(emphasis, errors)]
    return numerator, denominator, max(errors)


def show(name: str, numerator: list[mp.mpf], denominator: list[mp.mpf], error: mp.mpf) -> None:
    print(f"{name}: relative error {mp.nstr(error, 2)}")
    for part in [numerator] + [denominator] * (len(denominator) > 1):
        print("   ", ", ".join(repr(float(c)) for c in part))


def scaled_tail(x: mp.mpf) -> mp.mpf:
    return mp.erfc(x / mp.sqrt(2)) * mp.exp(x * x / 2) / 2


def log_ratio(q: mp.mpf) -> mp.mpf:
    return 2 * mp.atanh(mp.sqrt(q)) / mp.sqrt(q) / mp.ln2


if __name__ == "__main__":
    half_line = [4 * u / (1 - u) for u in chebyshev_nodes(0, 1)]
    reach = (3 - 2 * mp.sqrt(2)) ** 2
    for precision, power, logarithm, tail in [("double", 9, 6, 8), ("single", 4, 2, 4)]:
        print(precision)
        show("(2^r - 1) / r", *fit(lambda r: mp.expm1(r * mp.ln2) / r, chebyshev_nodes(-0.5, 0.5), power))
        show("log2((1+s)/(1-s)) / s, in s^2", *fit(log_ratio, chebyshev_nodes(0, reach), logarithm))
        show("exp(x^2/2) (1 - Phi(x))", *fit(scaled_tail, half_line, tail, tail + 1))
