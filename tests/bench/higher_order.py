#!/usr/bin/env python3
"""Prints the errors of docs/measurements/polynomial.md: interlaced polynomial lattices on the diffusion problem,
and their rates."""

import math
import pathlib
import statistics
import subprocess
import sys
import tempfile

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import command, rows  # noqa: E402

POWERS = range(8, 17)
SHOWN = (8, 12, 16)
REPLICATES = 16


def searches(decay):
    yield "K = 1", f"--alpha 3 --weights product:1/(16*j^{2 * decay})"
    for factor in (2, 3):
        for constant in (1, 0.1):
            yield (f"K = {factor}, C = {constant}",
                   f"--interlace {factor} --weights spod:1/j^{decay} --walsh-constant {constant}")


def error(source, decay, power):
    """The root mean square error of one replicate, which has no bias."""
    found = subprocess.check_output(command(
        f"integrate {source} --function diffusion:decay={decay} -n 2^{power} --randomize recommended "
        f"--replicates {REPLICATES} --no-monte-carlo -q"), text=True, stderr=subprocess.DEVNULL)
    return math.sqrt(float(rows(found)[0]["variance"]))


def print_row(decay, name, errors):
    rate = -statistics.linear_regression(POWERS, [math.log2(errors[power]) for power in POWERS]).slope
    print(f"| {decay} | {name} |", " | ".join(f"{errors[power]:.1e}" for power in SHOWN), f"| {rate:.2f} |", flush=True)


def main():
    print("| decay | points |", " | ".join(f"2^{power}" for power in SHOWN), "| rate |")
    print("|---" * (len(SHOWN) + 3) + "|")
    for decay in (2, 3, 4):
        for name, flags in searches(decay):
            errors = {}
            with tempfile.TemporaryDirectory() as folder:
                for power in POWERS:
                    subprocess.check_call(command(f"search polynomial -s 100 -n 2^{power} {flags} -q -o {folder}/rule"))
                    errors[power] = error(f"{folder}/rule", decay, power)
            print_row(decay, name, errors)
        for table in ("sobol:tuned", "lattice:tent"):
            print_row(decay, f"`{table}`", {power: error(table, decay, power) for power in POWERS})


main()
