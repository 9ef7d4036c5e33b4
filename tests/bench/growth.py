#!/usr/bin/env python3
"""Draws growth.png from the table of times against n in docs/measurements/timings.md."""

import pathlib
import re

import matplotlib

matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

DOCS = pathlib.Path(__file__).resolve().parents[2] / "docs" / "measurements"
table = re.search(r"^\| n \|.*?\n\n", (DOCS / "timings.md").read_text(), re.M | re.S).group()
header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.strip().splitlines())
figure, axis = pyplot.subplots(figsize=(6, 3.6), layout="constrained")
for column, name in enumerate(header[1:], 1):
    timed = [(float(row[0]), float(row[column].split()[0])) for row in rows if row[column].endswith(" s")]
    if timed:
        axis.loglog(*zip(*timed), "o-", label=name.replace("`", ""))
axis.set(xlabel="n", ylabel="seconds", title="Halton factors for 60 dimensions")
axis.grid(color="#eeeeee")
axis.legend()
figure.savefig(DOCS / "growth.png", dpi=100)
