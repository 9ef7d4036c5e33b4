#!/usr/bin/env python3
"""Prints the measured figures of docs/measurements/rotations.md. The package must be importable, and SciPy have
`rng`."""

import sys
import time
import tracemalloc

import cbsearch
import numpy as np
from scipy import special, stats

sys.dont_write_bytecode = True
from normal_integrands import AT_RISK, OTHERS, PATHS  # noqa: E402
from scrambles import figure, print_head, print_row, run_part  # noqa: E402

N, REPLICATES, RUNS = 2048, 16, 32


def ours(function, d, **options):
    """The variance times the number of evaluations, and the share of the runs that were rotated."""
    runs = [cbsearch.integrate(function, "sobol:tuned", d=d, n=N, normal=True, rng=seed, progress=False, **options)
            for seed in range(RUNS)]
    return np.mean([run.standard_error**2 * run.evaluations for run in runs]), np.mean([run.rotated for run in runs])


def scipys(function, d):
    points = (stats.qmc.Sobol(d, bits=52, rng=seed).random(N) for seed in range(REPLICATES * RUNS))
    return N * np.var([function(special.ndtri(own)).mean() for own in points], ddof=1)


def bridge(d):
    """The steps of a path whose inputs set its end, then its middle, and so on."""
    covariance = np.minimum.outer(np.arange(1, d + 1), np.arange(1, d + 1))
    order, gaps = [d], [(0, d)]
    for low, high in gaps:
        if high - low > 1:
            order.append((low + high) // 2)
            gaps += [(low, order[-1]), (order[-1], high)]
    rows = np.array(order) - 1
    return np.diff(np.linalg.cholesky(covariance[np.ix_(rows, rows)])[np.argsort(rows)], axis=0, prepend=0)


def components(d):
    values, vectors = np.linalg.eigh(np.minimum.outer(np.arange(1, d + 1), np.arange(1, d + 1)))
    return np.diff((vectors * np.sqrt(values))[:, ::-1], axis=0, prepend=0)


def each():
    for title, functions in (("integrand", {**PATHS, **OTHERS}), ("integrand at risk", AT_RISK)):
        print_head(title, "d", "not rotated", "`rotate=True`", "their ratio", "runs rotated")
        found = []
        for name, (d, function) in functions.items():
            yardstick, (plain, _) = scipys(function, d), ours(function, d)
            rotated, share = ours(function, d, rotate=True)
            found.append((plain / yardstick, rotated / yardstick, rotated / plain))
            print_row(name, str(d), *map(figure, found[-1]), f"{share:.0%}")
        print_row("**geometric mean**", "", *(f"**{figure(mean)}**" for mean in stats.gmean(found)), "")


def paths():
    print_head("integrand", *(f"{way}, {points}" for way in ("bridge", "components")
                              for points in ("SciPy", "ours", "rotated")))
    for name, (d, function) in PATHS.items():
        yardstick, cells = scipys(function, d), []
        for steps in (bridge(d), components(d)):
            def built(z, steps=steps, function=function):
                return function(z @ steps.T)

            cells += [scipys(built, d), ours(built, d)[0], ours(built, d, rotate=True)[0]]
        print_row(name, *(figure(cell / yardstick) for cell in cells))


def large():
    print_head("d", "time", "further memory, over that of n points", "variance")
    function = PATHS["Asian call, 40 steps"][1]
    for d in (500, 2000, 4000):
        found = []
        for rotate in (False, True):
            tracemalloc.start()
            start = time.perf_counter()
            run = cbsearch.integrate(function, "sobol:tuned", d=d, n=N, normal=True, rotate=rotate, rng=1,
                                     progress=False)
            found.append((time.perf_counter() - start, tracemalloc.get_traced_memory()[1],
                          run.standard_error**2 * run.evaluations))
            tracemalloc.stop()
        plain, rotated = np.array(found)
        print_row(str(d), figure(rotated[0] / plain[0]), f"{(rotated[1] - plain[1]) / (8 * N * d):.2f}",
                  figure(rotated[2] / plain[2]))


if __name__ == "__main__":
    run_part(__doc__, each, paths, large)
