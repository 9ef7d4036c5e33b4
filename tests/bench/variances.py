#!/usr/bin/env python3
"""Prints the measured variances of docs/measurements/tables.md and docs/measurements/sobol-numbers.md, as ratios
with their standard errors."""

import argparse
import math
import pathlib
import statistics
import subprocess
import sys

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import command, rows  # noqa: E402
from integrands import CLASSES  # noqa: E402

# The replicates come in batches, whose scatter gives the standard errors.
BATCHES = 10
POWERS = "2^10..2^14"
# Sizes, replicates in a batch, then the yardstick and the others.
PANELS = {
    "sobol": ("2^10..2^16", 12, ["sobol --randomize nested", "sobol:gain --randomize nested"]),
    "halton": (POWERS + ",1500,3000,6000,12000", 20,
               ["halton --randomize linear", "halton:gain", "halton:gain --randomize unit-linear",
                "halton:gain --tent", "halton:gain --randomize unit-linear --tent", "halton:max", "halton:fl",
                "faure:367", "sobol:gain --randomize linear"]),
    "lattice": (POWERS, 20, ["lattice:p-alpha --tent", "lattice:tent --tent"]),
}


def log_variance(source, function, sizes, replicates):
    """The mean over the sizes, and its variance by the jackknife over the batches."""
    batches = [[float(row["variance"]) for row in rows(subprocess.check_output(command(
        f"integrate {source} --function {function} -n {sizes} --seed {seed} --replicates {replicates} "
        "--no-monte-carlo -q"), text=True))] for seed in range(1, BATCHES + 1)]

    def mean_of(some):
        return statistics.fmean(math.log(statistics.fmean(at_size)) for at_size in zip(*some))

    without_one = [mean_of(batches[:i] + batches[i + 1:]) for i in range(BATCHES)]
    return mean_of(batches), (BATCHES - 1) * statistics.pvariance(without_one)


def print_row(name, ratios):
    """Each ratio is a logarithm and its variance."""
    cells = [f"{math.exp(mean):#.2g} ± {100 * math.sqrt(variance):.0f}%".replace(". ", " ")
             for mean, variance in ratios]
    print("|", " | ".join([name, *cells]), "|", flush=True)


def pooled(ratios):
    return [(statistics.fmean(mean for mean, _ in column), sum(variance for _, variance in column) / len(column)**2)
            for column in zip(*ratios)]


def main(panel, over, sources):
    sizes, replicates, (yardstick, *usual) = PANELS[panel]
    sources = [over or yardstick, *(sources or usual)]
    print("| integrand |", " | ".join(f"`{source}`" for source in sources[1:]), "|")
    print("|---" * len(sources) + "|")
    by_class = {name: [] for name in CLASSES}
    for name, functions in CLASSES.items():
        for function in functions:
            (theirs, noise), *found = (log_variance(source, function, sizes, replicates) for source in sources)
            by_class[name].append([(mean - theirs, variance + noise) for mean, variance in found])
            print_row(f"`{function}`", by_class[name][-1])
    for name, ratios in {**by_class, "all": sum(by_class.values(), [])}.items():
        print_row(f"**{name}**", pooled(ratios))


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("panel", choices=PANELS)
parser.add_argument("sources", nargs="*", help="sources with their flags, in place of the panel's own")
parser.add_argument("--over", help="another yardstick, such as a file with a lattice and --tent")
main(**vars(parser.parse_args()))
