#!/usr/bin/env python3
"""Holds the time left that searches print against the time that they then take, past the first tenth of each."""

import pathlib
import re
import subprocess
import sys
import time

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import command  # noqa: E402

SEARCHES = ["halton -s 400 -n 4000", "halton -s 14 -n 1e5", "halton -s 270 -n 1000 --criterion gain",
            "halton -s 150 -n 1000 --criterion mean", "halton -s 220 -n 1000 --criterion-base 3",
            "faure -s 60 -n 3721 --order 2 --window all --matrix toeplitz --criterion mean",
            "faure -s 22 -n 529 --order 2 --window all --depth all --matrix triangular --passes 2",
            "lattice -s 8 -n 2^16", "lattice -s 40 -n 2^10..2^18 --criterion gain",
            "lattice -s 50 -n 2^22 --criterion p-alpha", "lattice -s 40 -n 60060 --criterion p-alpha",
            "sobol -s 100 -n 2^8..2^17 --beam 32768,2048@30"]
UNITS = {"s": 1, "min": 60, "h": 3600}

missed = False
for search in SEARCHES:
    start = time.perf_counter()
    process = subprocess.Popen(command(f"search {search} --threads 1"), stdout=subprocess.DEVNULL,
                               stderr=subprocess.PIPE, text=True)
    said = [(time.perf_counter() - start, float(found[1]) * UNITS[found[2]])
            for line in process.stderr if (found := re.search(r"about ([\d.]+) (\w+) left", line))]
    if process.wait() != 0:
        sys.exit(f"{search} failed")
    total = time.perf_counter() - start
    # In the last second, the rounding of the message is the error.
    ratios = [left / (total - then) for then, left in said if total / 10 < then < total - 1]
    missed |= not ratios or min(ratios) < 0.5 or max(ratios) > 2
    print(f"{search:90} {total:5.1f} s, said / true:", *(f"{ratio:.2f}" for ratio in ratios), flush=True)
sys.exit(missed)
