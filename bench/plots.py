#!/usr/bin/env python3
"""Draws figures 5 and 6 of the CHLR paper from the CSV of `sidestep_bench`. Needs python3-matplotlib."""

import argparse
import csv
from pathlib import Path
from typing import Any

from matplotlib import pyplot


def column(file: Path, name: str, **where: str) -> list[float]:
    with file.open() as text:
        rows = [row for row in csv.DictReader(text) if where.items() <= row.items()]
    return [float(row[name]) for row in rows]


def plot_contraction(degree: Any, time: Any, file: Path) -> None:
    remaining = column(file, "remaining_nodes")
    degree.plot(remaining, column(file, "mean_degree"))
    degree.set(title="Mean degree as contraction goes on", ylabel="arcs for each node")
    time.plot(remaining, column(file, "seconds"))
    time.set(title="Time as contraction goes on", ylabel="seconds")
    for axes in (degree, time):
        axes.set(xscale="log", xlabel="nodes that remain")
        axes.invert_xaxis()


def plot_label_count(axes: Any, file: Path) -> None:
    for search in ("ALT-64", "first request"):
        labels = column(file, "labels", search=search)
        median = column(file, "median_us", search=search)
        axes.plot(labels, median, marker="o", label=search)
        axes.fill_between(labels, median, column(file, "p99_us", search=search), alpha=0.15)
    axes.set(title="Query time: median to 99th percentile", xlabel="labels avoided", ylabel="µs",
             yscale="log")
    axes.legend(frameon=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("degree", type=Path, help="from the experiment degree")
    parser.add_argument("label_count", type=Path, help="from the experiment label-count")
    parser.add_argument("image", type=Path)
    options = parser.parse_args()
    figure, panels = pyplot.subplots(1, 3, figsize=(13, 3.8), layout="constrained")
    plot_contraction(panels[0], panels[1], options.degree)
    plot_label_count(panels[2], options.label_count)
    for axes in panels:
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(options.image, dpi=110)


if __name__ == "__main__":
    main()
