#!/usr/bin/env python3
"""Prints how often cbsearch.integrate meets its tolerance, for docs/python.md. The package must be importable."""

import math

import cbsearch
import numpy as np
from scipy import special

RUNS = 100
# The function, its dimension, its integral, and the absolute tolerances.
CASES = {
    "exp of a sum": (lambda x: np.exp(x.mean(axis=1)), 8, (8 * math.expm1(1 / 8))**8, (1e-5, 1e-6)),
    "cosine of a sum": (lambda x: np.cos(x.sum(axis=1)), 5, math.cos(2.5) * (2 * math.sin(0.5))**5, (1e-4, 1e-5)),
    "kinks": (lambda x: ((abs(4 * x - 2) + 1) / 2).prod(axis=1), 4, 1, (1e-3, 1e-4)),
    "a jump": (lambda x: x.sum(axis=1) < 1, 3, 1 / 6, (1e-2, 1e-3)),
    "a lognormal": (lambda x: np.exp(special.ndtri(x).mean(axis=1)), 4, math.exp(1 / 8), (1e-2, 1e-3)),
    "a singularity": (lambda x: (x[:, 0] * x[:, 1])**-0.3, 2, 1 / 0.49, (3e-2, 3e-3)),
}

print("| integrand | tolerance | held | median n |\n|---|---|---|---|")
for name, (function, d, integral, tolerances) in CASES.items():
    for tolerance in tolerances:
        found = [cbsearch.integrate(function, "sobol:tuned", d=d, abs_tol=tolerance, rng=seed, progress=False)
                 for seed in range(RUNS)]
        held = sum(abs(own.estimate - integral) <= tolerance for own in found)
        points = np.median([own.points for own in found])
        print(f"| {name}, d = {d} | {tolerance:g} | {held} of {RUNS} | {points:.0f} |", flush=True)
