#!/usr/bin/env python3
"""Prints the figures of docs/measurements/screens.md: what a search costs beside counting its winners, and what each
screen gains. Every figure is a ratio of times from one run."""

import argparse
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import time

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import command  # noqa: E402

# With the most that the ratio should be, where there is a target.
SEARCHES = {"halton -s 60 -n 100000": 1.9, "halton -s 100 -n 1000": None, "faure -s 31 -n 100000": 4,
            "faure -s 53 -n 50000": 4, "faure -s 23 -n 10000 --matrix toeplitz": None,
            "lattice -s 12 -n 2^16": None, "lattice -s 12 -n 65521": None, "sobol -s 100 -n 2^12 --criterion max": None,
            "halton -s 50 -n 10000 --criterion mean": 12, "halton -s 30 -n 50000 --criterion mean": 12,
            "halton -s 60 -n 1000 --criterion mean": None, "faure -s 23 -n 10000 --criterion mean": None,
            "lattice -s 8 -n 2^14 --criterion mean": None, "sobol -s 12 -n 2^8 --criterion mean": None,
            "halton -s 50 -n 10000 --criterion gain": None, "faure -s 23 -n 10000 --criterion gain": None,
            "lattice -s 12 -n 2^14 --criterion gain": None, "sobol -s 12 -n 2^8 --criterion gain": None}
# For each screen: a search of the kind that it is for, and the screens that are to take its place.
GAINS = {"digit-forecast": ("faure -s 31 -n 20000", ""), "lag-count": ("halton -s 200 -n 1000", "culprits=on"),
         "lag-sums": ("lattice -s 6 -n 2^18", ""), "short-vectors": ("lattice -s 6 -n 2^14 --criterion mean", ""),
         "likely-shapes": ("lattice -s 6 -n 2^16 --criterion mean", ""),
         "vector-count": ("lattice -s 4 -n 2^22", "likely-shapes=on,bounded-count=on"),
         "culprits": ("faure -s 31 -n 2000 --matrix toeplitz", ""), "bounded-count": ("halton -s 30 -n 100000", "")}


def seconds(arguments, screens="", runs=3):
    """The least of several runs, or of fewer if they are long."""
    found = []
    while len(found) < runs and sum(found) < 3:
        start = time.perf_counter()
        subprocess.run(command(arguments + " -q"), check=True, capture_output=True,
                       env={**os.environ, "CBSEARCH_SCREENS": screens})
        found.append(time.perf_counter() - start)
    return min(found)


def print_row(*cells):
    print("|", " | ".join(f"{cell:.2g}" if isinstance(cell, float) and cell < 100 else re.sub(r"\.\d+$", "", str(cell))
                          for cell in cells), "|", flush=True)


def counting(only):
    print("| search | seconds | over `evaluate` of its table | target |\n|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for search, target in SEARCHES.items():
            if re.search(only, search):
                own = seconds(f"search {search} -o {folder}/table.csv")
                ratio = own / seconds(f"evaluate {folder}/table.csv")
                print_row(f"`{search}`", own, ratio, float(target) if target else "")
                missed = missed or ratio > (target or ratio)
    return missed


def depth(_only):
    print("| search | depth | over the default depth | target |\n|---|---|---|---|")
    missed = False
    for search, deeper, target in (("lattice -s 6 -n 8192,16384", 16, 8), ("lattice -s 6 -n 65521", 18, 8),
                                   ("lattice -s 10 -n 2039", 13, 8)):
        ratio = seconds(f"search {search} --depth {deeper}") / seconds(f"search {search}")
        print_row(f"`{search}`", deeper, ratio, target)
        missed = missed or ratio > target
    return missed


def gains(only):
    print("| screen | search | time without it, over time with it |\n|---|---|---|")
    for screen, (search, others) in GAINS.items():
        if re.search(only, screen):
            print_row(f"`{screen}`", f"`{search}`",
                      seconds(f"search {search}", f"{screen}=off,{others}") / seconds(f"search {search}"))
    return False


if __name__ == "__main__":
    PARTS = {part.__name__: part for part in (counting, depth, gains)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("only", nargs="?", default="", help="a regular expression for the rows to run")
    arguments = parser.parse_args()
    sys.exit("a target is missed" if PARTS[arguments.part](arguments.only) else 0)
