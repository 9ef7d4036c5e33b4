#!/usr/bin/env python3
"""Prints the variances of docs/tables.md, as ratios to those of linearly scrambled Halton points.

Usage: variances.py halton|others [SOURCE...]. Further sources, such as a file with another lattice, get a column each.
"""

import pathlib
import statistics
import subprocess
import sys

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import command, rows  # noqa: E402

# Each with its replicates: dear integrands get fewer.
TUNED_ON = {"g": 100, "g1": 400, "h1": 200, "genz-oscillatory": 400, "genz-gaussian": 400, "asian": 200}
HELD_OUT = {"g:c=0.25,s=96": 100, "h0": 200, "genz-product-peak": 400, "genz-corner-peak": 400, "genz-continuous": 400,
            "genz-discontinuous": 400, "asian:s=75,strike=45": 100, "mortgage:linear": 20, "mortgage:nonlinear": 20,
            "san": 400}
WIDE = {f"genz-{name}:s=100": 100
        for name in ("oscillatory", "product-peak", "corner-peak", "gaussian", "continuous", "discontinuous")}
# Sizes, a divisor of the replicates, and sources.
PANELS = {
    "halton": ("1000,1500,2300,3500,5500,8500,13000,20000,30000", 1,
               ["halton:gain", "halton:max", "halton:dl", "halton:fl"]),
    "others": ("2^10..2^14", 2, ["halton:gain", "faure:13", "faure:53", "faure:367", "faure:faure92", "lattice:gain",
                                 "lattice:p-alpha", "sobol --randomize linear"]),
}


def variance(source, function, sizes, replicates):
    """The geometric mean over the sizes; None if the source has too few dimensions."""
    probe, = rows(subprocess.check_output(command(f"integrate monte-carlo --function {function} -n 1"), text=True))
    arguments = f"integrate {source} --function {function} -s {probe['dimensions']} -n {sizes} --seed 1"
    done = subprocess.run(command(f"{arguments} --replicates {replicates} --no-monte-carlo"),
                          capture_output=True, text=True)
    if "lower -s" in done.stderr:
        return None
    done.check_returncode()
    return statistics.geometric_mean(float(row["variance"]) for row in rows(done.stdout))


def print_row(cells):
    texts = [f"{cell:.2f}" if isinstance(cell, float) else cell or "" for cell in cells]
    print("|", " | ".join("<0.01" if text == "0.00" else text for text in texts), "|", flush=True)


def main(panel, *more):
    sizes, thinning, sources = PANELS[panel]
    sources = [*sources, *more]
    print_row(["integrand", *(f"`{source.split()[0]}`" for source in sources)])
    print_row(["---"] * (len(sources) + 1))
    ratios = {}
    for function, replicates in {**TUNED_ON, **HELD_OUT, **(WIDE if panel == "halton" else {})}.items():
        scrambled, *found = (variance(source, function, sizes, replicates // thinning)
                             for source in ["halton --randomize linear", *sources])
        ratios[function] = [value and value / scrambled for value in found]
        print_row([f"`{function}`", *ratios[function]])
    shorter = [function for function in ratios if "mortgage" not in function]
    held_out = [function for function in ratios if function not in TUNED_ON]
    for name, functions in (("tuned on", TUNED_ON), ("held out", held_out), ("without mortgages", shorter),
                            ("all", ratios)):
        columns = zip(*(ratios[function] for function in functions))
        print_row([f"**{name}**", *(None if None in own else statistics.geometric_mean(own) for own in columns)])


if len(sys.argv) < 2 or sys.argv[1] not in PANELS:
    sys.exit(__doc__)
main(*sys.argv[1:])
