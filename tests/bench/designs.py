#!/usr/bin/env python3
"""Prints the measured figures of docs/measurements/designs.md. The package must be importable, and SciPy have `rng`."""

import functools
import subprocess
import sys
import time

import cbsearch
import numpy as np
from scipy import stats

sys.dont_write_bytecode = True
from interactions import INTERACTIONS  # noqa: E402
from scrambles import LISTS, NESTED, TUNED, command, estimates, figure, in_parallel  # noqa: E402
from scrambles import log_variance, mean, print_head, print_row, run_part  # noqa: E402

LISTS = {**LISTS, "16 to 100 dimensions, with interactions": list(INTERACTIONS)}
USUAL = "100,200,500,1000,2000"
# SciPy permutes each digit of its Halton points at random.
SOURCES = {"`design`": "design --randomize recommended", "`sobol:tuned`": TUNED,
           "Halton": "halton --randomize digit-permutation", "Latin hypercube": "latin-hypercube --randomize none"}


@functools.cache
def any_estimates(source, function, sizes, replicates):
    if function not in INTERACTIONS:
        return estimates(source, function, sizes, replicates)
    (d, integrand), (name, _, randomize) = INTERACTIONS[function], source.split()
    return np.array([[integrand(cbsearch.points(name, int(n), d, rng=seed, randomize=randomize)).mean()
                      for seed in range(replicates)] for n in sizes.split(",")])


def ratios(name, sizes, replicates, sources):
    """By integrand and source."""
    def of(function):
        yardstick, *others = (log_variance(any_estimates(source, function, sizes, replicates))
                              for source in (NESTED, *sources))
        return np.exp(np.array(others) - yardstick)

    return np.array(in_parallel(of, LISTS[name]))


def each():
    for name, replicates in zip(LISTS, (1000, 1000, 200, 200)):
        found = ratios(name, USUAL, replicates, SOURCES.values())
        print_head(name, *SOURCES)
        for function, row in zip(LISTS[name], found):
            print_row(function if function in INTERACTIONS else f"`{function}`", *map(figure, row))
        print_row("**mean**", *(f"**{mean(column)}**" for column in found.T))


def elsewhere():
    print_head("n", *LISTS)
    for sizes, replicates in (("3,5,8", 400), ("10,20,30,40,50,60", 400), ("101,499,1999", 60), ("120,720,1680", 60),
                              ("128,512,2048", 60), ("10000", 40), ("16384", 40), ("100000", 16)):
        found = [ratios(name, sizes, replicates, list(SOURCES.values())[:2]) for name in LISTS]
        print_row(sizes.replace(",", ", "), *(f"{mean(own[:, 0])} ({figure(own[:, 0].max())}); {mean(own[:, 1])}"
                                              for own in found))


def seconds(work, runs):
    def once():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(runs))


def first_call(n, d, runs=5):
    """In a new interpreter each time, since a second call would not search."""
    script = (f"import cbsearch, time; start = time.perf_counter(); cbsearch.design({n}, {d}); "
              "print(time.perf_counter() - start)")
    return min(float(subprocess.check_output([sys.executable, "-c", script], stderr=subprocess.DEVNULL))
               for _ in range(runs))


def speed():
    print_head("n", "d", "`design`, seconds", "yardstick", "its seconds", "ratio")
    for n, d in ((1000, 10), (100, 30), (100, 100)):
        ours = first_call(n, d)
        theirs = seconds(lambda: stats.qmc.LatinHypercube(d, optimization="random-cd", rng=1).random(n), 2)
        print_row(str(n), str(d), figure(ours), "SciPy's `random-cd`", figure(theirs), figure(ours / theirs))
    search = "search lattice -s 1000 -n 1009 --preset low-variance -q"
    ours, theirs = first_call(1000, 1000), seconds(lambda: subprocess.run(command(search), capture_output=True), 5)
    print_row("1000", "1000", figure(ours), f"`{search[:-3]}`", figure(theirs), figure(ours / theirs))
    print_head("n", "d", "seconds", "nanoseconds over d n log2(n)")
    for n, d in ((500, 250), (10**4, 10), (10**5, 10), (10**5, 100), (720720, 10), (999983, 10), (10**6, 10)):
        ours = first_call(n, d, 2)
        print_row(str(n), str(d), figure(ours), figure(1e9 * ours / (d * n * np.log2(n))))


if __name__ == "__main__":
    run_part(__doc__, each, elsewhere, speed)
