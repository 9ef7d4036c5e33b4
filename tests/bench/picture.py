#!/usr/bin/env python3
"""Draws variances.png from the measured ratios in docs/measurements/sobol-tuned.md."""

import pathlib
import re

import matplotlib

matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

DOCS = pathlib.Path(__file__).resolve().parents[2] / "docs" / "measurements"
FLOOR = 0.01


def tables():
    """Each table's title, and its rows of a name, a ratio of variances and one of medians."""
    for table in re.findall(r"^\| [^|]+ \| `sobol:tuned`, variance \|.*?\n\n", (DOCS / "sobol-tuned.md").read_text(),
                            re.M | re.S):
        header, _, *rows = ([cell.strip(" `*") for cell in line.split("|")[1:-1]] for line in table.strip().split("\n"))
        yield header[0], [(row[0].replace(",seed=2", ""), float(row[1].split()[0]), float(row[2])) for row in rows]


panels = list(tables())
figure, axes = pyplot.subplots(1, len(panels), figsize=(13, 5), sharex=True, layout="constrained")
for axis, (title, found) in zip(axes, panels):
    names, variances, medians = zip(*found)
    places = [-row for row in range(len(found))]
    axis.plot([max(ratio, FLOOR) for ratio in variances], places, "o", color="#0072b2", label="variance")
    axis.plot([max(ratio, FLOOR) for ratio in medians], places, "D", color="#d55e00", fillstyle="none", markersize=5,
              label="median squared error")
    axis.set_yticks(places, names, fontsize=9)
    axis.get_yticklabels()[-1].set_weight("bold")
    axis.set_xscale("log")
    axis.set_xticks([FLOOR, 0.1, 1], [f"≤ {FLOOR}", "0.1", "1"])
    axis.axvline(1, color="#555555", linewidth=1)
    axis.grid(color="#eeeeee")
    axis.set_title(title, fontsize=10)
axes[1].legend(loc="lower left", fontsize=8)
figure.supxlabel("sobol:tuned over SciPy's scrambled Sobol' points; left of the line is better", fontsize=10)
figure.savefig(DOCS / "variances.png", dpi=100)
