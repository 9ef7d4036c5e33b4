#!/usr/bin/env python3
"""Times the making of points on one thread, in turns with SciPy and QMCPy. All three must be installed."""

import sys
import time

import cbsearch
import qmcpy
from scipy.stats import qmc

N, D = 2**20, 100
# At these, the engines with SciPy's names should be faster than its own, and twice as fast from 4096 points.
SIZES = (1, 128, 4096, 16384)
# Ours, theirs, and how many times as fast as the faster of them ours should be.
CONTESTS = {
    "Sobol', linear scramble": (lambda: cbsearch.Engine("sobol:gain", d=D, seed=1).random(N),
                                {"SciPy": lambda: qmc.Sobol(D, seed=1).random(N),
                                 "QMCPy": lambda: qmcpy.DigitalNetB2(D, seed=1)(N)}, 1),
    "lattice, shift": (lambda: cbsearch.Engine("lattice:tent", d=D, seed=1, tent=False).random(N),
                       {"QMCPy": lambda: qmcpy.Lattice(D, seed=1)(N)}, 1),
    # QMCPy holds every digit of every point at once, which for N points would take 25 GB.
    "Halton, 2^17 points": (lambda: cbsearch.Engine("halton:gain", d=D, seed=1).random(N // 8),
                            {"SciPy": lambda: qmc.Halton(D, seed=1).random(N // 8),
                             "QMCPy": lambda: qmcpy.Halton(D, seed=1, randomize="DS")(N // 8)}, 5),
    "Sobol', nested scramble": (lambda: cbsearch.Engine("sobol:gain", d=D, seed=1, randomize="nested").random(N),
                                {}, 0),
}


def seconds(draw):
    start = time.perf_counter()
    draw()
    return time.perf_counter() - start


missed = False
print("| engine | d | " + " | ".join(f"n = {n}" for n in SIZES) + " |")
for name in ("Sobol", "Halton"):
    for d in (1, 5, 100, 1000):
        cells = []
        for n in SIZES:
            rounds = [[seconds(lambda: getattr(module, name)(d, seed=1).random(n)) for module in (cbsearch, qmc)]
                      for _ in range(min(max(10**6 // (d * max(n, 500)), 2), 200))]
            own, other = map(min, zip(*rounds))
            meets = other / own >= (2 if n >= 4096 else 1)
            missed |= not meets
            cells.append(f"{other / own:.1f}" + ("" if meets else " MISSES"))
        print(f"| `{name}` | {d} | " + " | ".join(cells) + " |", flush=True)
for name, (ours, theirs, least) in CONTESTS.items():
    rounds = [[seconds(draw) for draw in (ours, *theirs.values())] for _ in range(5 if name.startswith("Sobol") else 1)]
    own, *others = map(min, zip(*rounds))
    line = f"{name:26} {own:.2f} s" + "".join(f", {tool} {took:.2f} s" for tool, took in zip(theirs, others))
    if others:
        ratio = min(others) / own
        missed |= ratio < least
        line += f": {ratio:.1f} times, {'meets' if ratio >= least else 'MISSES'} >= {least}"
    print(line, flush=True)
sys.exit(missed)
