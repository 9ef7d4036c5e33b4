#!/usr/bin/env python3
"""Prints the exact variances of sobol:long from 2^21 to 2^32 points, over those of other direction numbers.

Usage: long_sobol.py OTHER DIMENSIONS...
"""

import collections
import pathlib
import statistics
import subprocess
import sys

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import command, rows  # noqa: E402

# Past this, triples would take hours.
MOST_TRIPLE_DIMENSIONS = 1111


def variances(source, dimensions):
    """By profile and size. It lists twice as many vectors as the search did."""
    triples = MOST_TRIPLE_DIMENSIONS if int(dimensions) <= MOST_TRIPLE_DIMENSIONS else 3
    found = collections.defaultdict(list)
    for row in rows(subprocess.check_output(command(
            f"evaluate {source} -s {dimensions} -n 2^21..2^32 --criterion variance --dual-from 2^21 "
            f"--dual-vectors 4000 --triple-dimensions {triples} --by profile -q"), text=True)):
        found[row["profile"]].append(float(row["value"]))
    return list(found.values())[:4 if triples > 3 else 2]


if len(sys.argv) < 3:
    sys.exit(__doc__)
print("| dimensions | pairs, R = 1/4 | pairs, R = 1/2 | triples, R = 1/4 | triples, R = 1/2 |\n|---|---|---|---|---|")
for dimensions in sys.argv[2:]:
    ratios = [[ours / theirs for ours, theirs in zip(*pair)]
              for pair in zip(variances("sobol:long", dimensions), variances(sys.argv[1], dimensions))]
    cells = [f"{statistics.geometric_mean(own):#.2g} ({max(own):#.2g})" for own in ratios]
    print("|", " | ".join([dimensions, *cells, *[""] * (4 - len(cells))]), "|", flush=True)
