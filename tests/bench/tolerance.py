#!/usr/bin/env python3
"""Prints how often cbsearch.integrate meets its tolerance, for docs/measurements/tolerances.md. The package must be
importable."""

import math
import warnings

import cbsearch
import numpy as np
from scipy import special

RUNS = 100
BUDGET = 2**21
NORMAL = {"normal": True}


def absolute(*tolerances, **more):
    return [{"abs_tol": tolerance, **more} for tolerance in tolerances]


def relative(*tolerances, **more):
    return [{"rel_tol": tolerance, **more} for tolerance in tolerances]


# The function, its dimension, its integral, and the settings of each row.
CASES = {
    "exp of a sum": (lambda x: np.exp(x.mean(axis=1)), 8, (8 * math.expm1(1 / 8))**8, absolute(1e-5, 1e-6)),
    "cosine of a sum": (lambda x: np.cos(x.sum(axis=1)), 5, math.cos(2.5) * (2 * math.sin(0.5))**5,
                        absolute(1e-4, 1e-5)),
    "a constant": (lambda x: np.full(len(x), 0.3), 3, 0.3, absolute(1e-12)),
    "an additive function": (lambda x: np.exp(x).sum(axis=1), 10, 10 * (math.e - 1), absolute(1e-7)),
    "kinks": (lambda x: ((abs(4 * x - 2) + 1) / 2).prod(axis=1), 4, 1, absolute(1e-3, 1e-4)),
    "1e-170 exp of a sum": (lambda x: 1e-170 * np.exp(x.sum(axis=1)), 6, 1e-170 * (math.e - 1)**6, relative(1e-4)),
    "1e170 exp of a sum": (lambda x: 1e170 * np.exp(x.sum(axis=1)), 2, 1e170 * (math.e - 1)**2, relative(1e-7)),
    "1e307 times a product": (lambda x: 1e307 * x.prod(axis=1), 3, 1e307 / 8, relative(1e-5)),
    "a slanted jump": (lambda x: x.sum(axis=1) < 1, 3, 1 / 6, absolute(1e-2, 1e-3)),
    "a step at 0.5005": (lambda x: x[:, 0] < 0.5005, 1, 0.5005, absolute(1e-4, 1e-6)),
    "a step times exp": (lambda x: (x[:, 0] < 0.2502) * np.exp(x[:, 0]), 2, math.expm1(0.2502), absolute(3e-5)),
    "a step beside a slope": (lambda x: (x[:, 1] > 0.7503) + x[:, 0] / 2, 3, 0.4997, absolute(3e-5)),
    "a staircase": (lambda x: np.floor(1000.05 * x[:, 0]), 1, 499550 / 1000.05, absolute(1e-4)),
    "z > 4": (lambda z: z[:, 0] > 4, 1, special.ndtr(-4), relative(0.3, 0.01, **NORMAL)),
    "a sum of normals > 3.5": (lambda z: z.sum(axis=1) / 2 > 3.5, 4, special.ndtr(-3.5), absolute(5e-5, **NORMAL)),
    "a call far out of the money": (lambda z: 100 * np.maximum(z.sum(axis=1) / 2 - 3.7, 0), 4,
                                    100 * (math.exp(-3.7**2 / 2) / math.sqrt(2 * math.pi) - 3.7 * special.ndtr(-3.7)),
                                    absolute(1e-3, **NORMAL)),
    "a small corner": (lambda x: 1.0 * (x < 0.05).all(axis=1), 3, 0.05**3, relative(0.3)),
    "a lognormal": (lambda z: np.exp(z.mean(axis=1)), 4, math.exp(1 / 8), absolute(1e-2, 1e-3, **NORMAL)),
    "exp(3 z)": (lambda z: np.exp(3 * z[:, 0]), 1, math.exp(4.5), relative(0.2, **NORMAL)),
    "(u v)^-0.3": (lambda x: (x[:, 0] * x[:, 1])**-0.3, 2, 1 / 0.49, absolute(3e-2, 3e-3)),
    "u^-0.5": (lambda x: x[:, 0]**-0.5, 1, 2, relative(0.01)),
    "u^-0.75": (lambda x: x[:, 0]**-0.75, 1, 4, relative(0.2, 0.05)),
    "u^-0.9": (lambda x: x[:, 0]**-0.9, 1, 10, relative(0.3)),
}


def outcome(function, d, integral, settings, seed):
    """Whether the tolerance held, whether there was a warning, and n."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = cbsearch.integrate(function, "sobol:tuned", d=d, rng=seed, budget=BUDGET, progress=False, **settings)
    allowed = settings.get("abs_tol", 0) + settings.get("rel_tol", 0) * abs(integral)
    return abs(found.estimate - integral) <= allowed, bool(caught), found.points


print("| integrand | tolerance | warned | wrong without a warning | median n |\n|---|---|---|---|---|")
for name, (function, d, integral, rows) in CASES.items():
    for settings in rows:
        held, warned, points = np.array([outcome(function, d, integral, settings, seed) for seed in range(RUNS)]).T
        tolerance = f"{settings['abs_tol']:g}" if "abs_tol" in settings else f"{settings['rel_tol']:g}, relative"
        print(f"| {name}, d = {d} | {tolerance} | {warned.sum()} | {(held + warned == 0).sum()} | "
              f"{np.median(points):.0f} |", flush=True)
