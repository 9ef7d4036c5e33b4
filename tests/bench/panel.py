#!/usr/bin/env python3
"""Prints the variances of a real panel's simulated log-likelihood, for docs/measurements/programs.md.

Usage: panel.py FILE, where FILE is electricity_long.csv from the examples of xlogit. The package must be importable.
"""

import sys
import warnings

import cbsearch
import numpy as np
from scipy import special, stats

ATTRIBUTES = ["pf", "cl", "loc", "wk", "tod", "seas"]
# Near the maximum of the likelihood, for independent normal coefficients.
MEANS, DEVIATIONS = np.array([-1, -0.22, 2.3, 1.65, -9.6, -9.7]), np.array([0.22, 0.38, 1.8, 1.2, 2.4, 1.5])
REPLICATES = 16


def log_likelihoods(person, normals):
    """One for each replicate."""
    attributes = np.column_stack([person[name] for name in ATTRIBUTES]).reshape(-1, 4, len(ATTRIBUTES))
    over_choice = attributes - attributes[person["choice"].reshape(-1, 4) == 1][:, None]
    odds = np.exp(np.tensordot(over_choice, MEANS + DEVIATIONS * normals, (2, 2))).sum(axis=1)
    return np.log((1 / odds).prod(axis=0).mean(axis=1))


def main(path):
    rows = np.genfromtxt(path, delimiter=",", names=True)
    people = [rows[rows["id"] == number] for number in np.unique(rows["id"])]
    rng = np.random.default_rng(1)
    print("| draws for each person | `design` | `sobol:tuned` |\n|---|---|---|")
    for n in (128, 500, 512):
        draws = [lambda n=n: special.ndtri([stats.qmc.Sobol(6, bits=52, rng=rng).random(n) for _ in range(REPLICATES)]),
                 *(lambda n=n, source=source: cbsearch.points(source, n, 6, replicates=REPLICATES, normal=True, rng=rng)
                   for source in ("design", "sobol:tuned"))]
        scipys, *ours = (sum(log_likelihoods(person, draw()).var() for person in people) for draw in draws)
        print(f"| {n} | {ours[0] / scipys:.2f} | {ours[1] / scipys:.2f} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(*sys.argv[1:])
