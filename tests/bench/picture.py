#!/usr/bin/env python3
"""Draws docs/variances.png from the measured variances in docs/sobol.md and docs/tables.md."""

import pathlib
import re

import matplotlib

matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

DOCS = pathlib.Path(__file__).resolve().parents[2] / "docs"
# The page and the column's heading.
PANELS = {
    "sobol:gain over Joe and Kuo's numbers": ("sobol.md", "`sobol:gain` over Joe and Kuo's"),
    "lattice:tent over Cools-Kuo-Nuyens": ("tables.md", "`lattice:tent`"),
    "halton:gain over scrambled Halton": ("tables.md", "with `unit-linear`"),
}


def column(page, heading):
    """Each row's name, ratio and relative error."""
    for table in re.findall(r"^\| integrand \|.*?\n\n", (DOCS / page).read_text(), re.M | re.S):
        header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.strip().splitlines())
        if heading in header:
            return [(row[0].strip("`"), *map(float, row[header.index(heading)].rstrip("%").split("±"))) for row in rows]
    raise LookupError(f"{page} has no column {heading}")


figure, axes = pyplot.subplots(1, len(PANELS), figsize=(11, 5.2), sharex=True, sharey=True, layout="constrained")
for axis, (title, place) in zip(axes, PANELS.items()):
    found = column(*place)
    for row, (name, ratio, percent) in enumerate(found):
        colour = "#000000" if name.startswith("**") else "#d55e00" if ratio > 1 else "#0072b2"
        axis.errorbar(ratio, -row, xerr=ratio * percent / 100, fmt="o", markersize=4, color=colour)
    axis.set_yticks([-row for row in range(len(found))], [name.strip("*") for name, _, _ in found], fontsize=9)
    axis.set_xscale("log")
    axis.set_xticks([0.1, 0.2, 0.5, 1, 2], ["0.1", "0.2", "0.5", "1", "2"])
    axis.axvline(1, color="#555555", linewidth=1)
    axis.grid(color="#eeeeee")
    axis.set_title(title, fontsize=10)
figure.supxlabel("variance, ours over theirs, with one standard error; left of the line is better", fontsize=10)
figure.savefig(DOCS / "variances.png", dpi=100)
