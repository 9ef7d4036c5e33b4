#!/usr/bin/env python3
"""Prints the measured figures of docs/measurements/sobol-tuned.md: sobol:tuned and others, against scrambled Joe-
Kuo points."""

import argparse
import concurrent.futures
import functools
import os
import pathlib
import subprocess
import sys
import warnings

import numpy as np
from scipy import stats

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import command, rows  # noqa: E402
from integrands import CLASSES, FEW, HELD_OUT  # noqa: E402

LISTS = {"2 to 12 dimensions": FEW, "2 to 10 dimensions, held out": HELD_OUT,
         "13 to 120 dimensions": sum(CLASSES.values(), [])}
SIZES = "2^7..2^14"
# No integrand counts for less in a mean, so that a few smooth ones cannot carry it.
FLOOR = 0.01
# A nested scramble has the variance of SciPy's linear one, but lacks the rare bad draws that make it hard to measure.
NESTED, LINEAR = "sobol --randomize nested", "sobol --randomize linear"
TUNED, LATTICE = "sobol:tuned --randomize digital-shift", "lattice:tent --randomize shift --tent"


@functools.cache
def estimates(source, function, sizes, replicates):
    """By size and replicate."""
    found = rows(subprocess.check_output(command(
        f"integrate {source} --function {function} -n {sizes} --replicates {replicates} --seed 1 --each "
        "--no-monte-carlo --threads 1 -q"), text=True, stderr=subprocess.DEVNULL))
    return np.array([float(row["estimate"]) for row in found]).reshape(-1, replicates)


def in_parallel(work, items):
    with concurrent.futures.ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(work, items))


def log_variance(found):
    # Rounding can make all the estimates of a smooth integrand equal.
    return np.log(found.var(axis=-1, ddof=1) + (1e-16 * found.mean(axis=-1))**2 + 1e-300).mean(axis=0)


def ratios(function, sources, sizes, replicates):
    """For each source: the ratio of variances, its error by the bootstrap, and the ratio of median squared errors."""
    nested, linear, *others = (estimates(source, function, sizes, replicates) for source in (NESTED, LINEAR, *sources))
    truth = min((nested, linear, *others), key=lambda found: found[-1].var())[-1].mean()
    picks = np.random.default_rng(1).integers(replicates, size=(200, replicates))

    def log_median(found):
        return np.log(np.median((found - truth)**2, axis=1) + (1e-16 * truth)**2 + 1e-300).mean()

    return [(np.exp(log_variance(found) - log_variance(nested)),
             np.hypot(log_variance(found[:, picks]).std(), log_variance(nested[:, picks]).std()),
             np.exp(log_median(found) - log_median(linear))) for found in others]


def figure(value):
    return f"{value:#.2g}".rstrip(".") if value < 100 else f"{value:.0f}"


def mean(values):
    return figure(stats.gmean(np.maximum(values, FLOOR)))


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_head(*cells):
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def run_part(description, *parts):
    """The one that the command line names."""
    warnings.simplefilter("ignore")
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("part", choices=by_name)
    by_name[parser.parse_args().part]()


def contest(name, more, sizes, net, replicates):
    """The sources by name, and their ratios by integrand."""
    sources = {"`sobol:tuned`": TUNED, "`lattice:tent`": LATTICE}
    if net:
        sources["published net"] = f"{net} --randomize digital-shift"
    functions = [function + ("," if ":" in function else ":") + more if more else function for function in LISTS[name]]
    return sources, np.array(in_parallel(lambda f: ratios(f, sources.values(), sizes, replicates), functions))


def each(net):
    for (name, functions), own, replicates in zip(LISTS.items(), (net, net, None), (300, 200, 100)):
        sources, found = contest(name, "", SIZES, own, replicates)
        print_head(name, *(f"{source}, {kind}" for source in sources for kind in ("variance", "median")))
        for function, row in zip(functions, found):
            print_row(f"`{function}`", *(cell for variance, error, median in row
                                         for cell in (f"{figure(variance)} ± {100 * error:.0f}%", figure(median))))
        print_row("**mean**", *(f"**{mean(found[:, s, k])}**" for s in range(len(sources)) for k in (0, 2)))


def elsewhere(net):
    few, _, many = LISTS
    print_head("integrands", "use", "`sobol:tuned`", "`lattice:tent`", "published net")
    for name, use, more, sizes, own, replicates in (
            (few, "reversed", "reversed=true", SIZES, net, 100),
            (few, "from coordinate 4", "skip=3", SIZES, net, 100),
            (few, "from coordinate 31", "skip=30", "2^7..2^12", None, 100),
            (few, "from coordinate 1201", "skip=1200", "2^7..2^9", None, 50),
            (few, "2^3 to 2^5 points", "", "2^3..2^5", net, 1000),
            (few, "2^15 to 2^18 points", "", "2^15..2^18", net, 16),
            (many, "reversed", "reversed=true", SIZES, None, 32),
            (many, "from coordinate 4", "skip=3", SIZES, None, 32)):
        _, found = contest(name, more, sizes, own, replicates)
        cells = [f"{mean(own[:, 0])} ({figure(own[:, 0].max())}); {mean(own[:, 2])}" for own in found.swapaxes(0, 1)]
        print_row(name, use, *cells, *[""] * (3 - len(cells)))


def coverage(_):
    """Intervals are made from samples of a pool of estimates, whose own mean they should then cover."""
    print_head("points", "replicates", "95% interval", "99% interval")
    for name, source in (("`sobol:tuned`", TUNED), ("SciPy's", LINEAR)):
        pools = np.concatenate(in_parallel(lambda f: estimates(source, f, "2^7,2^9,2^11", 4000), FEW))
        for replicates in (8, 16, 32):
            picks = np.random.default_rng(1).integers(pools.shape[1], size=(4000, replicates))
            errors = np.array([abs(stats.ttest_1samp(pool[picks], 0, axis=1).statistic)
                               for pool in pools - pools.mean(axis=1, keepdims=True)])
            covered = ((errors <= stats.t.ppf((1 + level) / 2, replicates - 1)).mean(axis=1) for level in (0.95, 0.99))
            print_row(name, str(replicates), *(f"{own.mean():.1%} ({own.min():.0%})" for own in covered))


if __name__ == "__main__":
    PARTS = {part.__name__: part for part in (each, elsewhere, coverage)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--net", help="a file with a net of 15 dimensions or more, to be measured too")
    arguments = parser.parse_args()
    PARTS[arguments.part](arguments.net)
