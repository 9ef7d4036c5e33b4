#!/usr/bin/env python3
"""Prices an Asian call with SciPy's Sobol' points, with cbsearch's, and with a rotation, and plots the error against n.

Usage: price_option.py [PICTURE [REPLICATES]]. The mean is geometric, so the true price is known.
"""

import sys
from typing import Callable

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

import cbsearch

SPOT, STRIKE, RATE, VOLATILITY, STEPS = 50.0, 45.0, 0.05, 0.3, 32
TIMES = np.arange(1, STEPS + 1) / STEPS
SIZES = 2**np.arange(8, 15)
PILOT = 2048


def payoffs(normals: NDArray[np.float64]) -> NDArray[np.float64]:
    motion = np.cumsum(normals, axis=1) / np.sqrt(STEPS)
    mean = SPOT * np.exp(((RATE - VOLATILITY**2 / 2) * TIMES + VOLATILITY * motion).mean(axis=1))
    return np.asarray(np.exp(-RATE) * np.maximum(mean - STRIKE, 0))


def true_price() -> float:
    centre = np.log(SPOT) + (RATE - VOLATILITY**2 / 2) * TIMES.mean()
    spread = VOLATILITY * np.sqrt(np.minimum.outer(TIMES, TIMES).mean())
    reach = (centre - np.log(STRIKE)) / spread
    return float(np.exp(-RATE) * (np.exp(centre + spread**2 / 2) * ndtr(reach + spread) - STRIKE * ndtr(reach)))


def main(picture: str = "option.png", replicates: str = "200") -> None:
    turn = cbsearch.rotation(payoffs, STEPS, n=PILOT, rng=1)

    def scipys(seed: int) -> NDArray[np.float64]:
        return np.asarray(ndtri(np.clip(qmc.Sobol(STEPS, seed=seed).random(SIZES[-1]), 1e-16, None)))

    def ours(seed: int) -> NDArray[np.float64]:
        return cbsearch.points("sobol:tuned", SIZES[-1], STEPS, normal=True, rng=seed)

    inputs: dict[str, Callable[[int], NDArray[np.float64]]] = {
        "scipy.stats.qmc.Sobol": scipys,
        "sobol:tuned": ours,
        f"sobol:tuned, rotated after a pilot of {PILOT}": lambda seed: ours(seed) @ turn.T,
    }
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    print(f"true price: {true_price():.5f}")
    for name, normals in inputs.items():
        prices = np.array([np.cumsum(payoffs(normals(seed)))[SIZES - 1] / SIZES for seed in range(int(replicates))])
        errors = np.sqrt(((prices - true_price())**2).mean(axis=0))
        print(f"{name}: {prices[:, -1].mean():.5f}, root mean square error {errors[-1]:.2g} at n = {SIZES[-1]}")
        axes.loglog(SIZES, errors, "o-", label=name)
    axes.set(xlabel="n", ylabel="root mean square error", title=f"Asian call, {STEPS} steps")
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
