#!/usr/bin/env python3
"""Draws points.png and tutorial.png of the manual. The package must be importable."""

import pathlib

import cbsearch
import numpy as np
from matplotlib.figure import Figure

DOCS = pathlib.Path(__file__).resolve().parents[2] / "docs"


def squares(name, panels, side):
    figure = Figure(figsize=(side * len(panels), side + 0.35), layout="constrained")
    for axes, (title, points) in zip(figure.subplots(1, len(panels)), panels.items()):
        axes.plot(*points.T, "o", color="#0072b2", markersize=1.3 * side, clip_on=False, zorder=3)
        axes.set(title=title, xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[], aspect="equal")
        yield axes, points
    figure.savefig(DOCS / name, dpi=100)


def draw_cells(axes, points):
    edges = np.linspace(0, 1, 5)
    counts = np.histogram2d(*points.T, [edges, edges])[0].astype(int)
    axes.pcolormesh(edges, edges, counts.T, cmap="Oranges", vmin=0, vmax=10, edgecolors="#999999", linewidth=0.5)
    for x, y in np.argwhere(counts):
        axes.text(edges[x + 1] - 0.012, edges[y] + 0.012, counts[x, y], ha="right", color="#7a2d00", zorder=4)
    axes.set(xlabel="coordinate 7", ylabel="coordinate 8", xticks=edges, yticks=edges)


list(squares("points.png", {title: cbsearch.points(source, 100, 2, rng=1) for title, source in (
    ("Monte Carlo", "monte-carlo"), ("Latin hypercube", "latin-hypercube"), ("cbsearch.design", "design"))}, 2.4))
pairs = {title: cbsearch.points(source, 16, 8, scramble=False)[:, 6:] for title, source in (
    ("plain Halton points", "halton"), ("with searched factors", cbsearch.search("halton", d=8, n=16, order=2)))}
for panel in squares("tutorial.png", pairs, 3.8):
    draw_cells(*panel)
