#!/usr/bin/env python3
"""Prepares maps of growing size, prints what each took, and extends the trend to larger ones."""

import argparse
import math
import re
import statistics
from pathlib import Path

from processes import run

COLUMNS = ["extract, s", "contract, s", "CPU, s", "extract, MB", "contract, MB", "disk, MB"]


def measure(program: Path, source: Path, folder: Path) -> tuple[int, list[float]]:
    dataset = folder / f"{source.name.partition('.')[0]}.sidestep"
    extract = run([program, "extract", source, "-o", dataset], folder)
    contract = run([program, "contract", dataset], folder)
    roads = int(re.findall(r"as (\d+) roads", extract.output)[0])
    disk = sum(file.stat().st_size for file in dataset.iterdir()) / 1e6
    times = [extract.seconds, contract.seconds, extract.then(contract).cpu_seconds]
    return roads, [*times, extract.peak_megabytes, contract.peak_megabytes, disk]


def extended(sizes: list[int], values: list[float], size: float) -> float:
    """By a power law, but never slower than in proportion: fixed costs make small maps look dear."""
    slope, _ = statistics.linear_regression([math.log(x) for x in sizes], [math.log(y) for y in values])
    return values[-1] * math.pow(size / sizes[-1], max(slope, 1))


def print_row(name: str, roads: float, values: list[float]) -> None:
    cells = " | ".join(f"{value:,.{1 if value < 100 else 0}f}" for value in values)
    print(f"| {name} | {roads:,.0f} | {cells} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", type=Path, nargs="+", help="smallest first; the datasets stay in this folder")
    parser.add_argument("--build", type=Path, default="build", help="Sidestep's build folder")
    parser.add_argument("--estimate", type=float, nargs="*", default=[], help="sizes, in roads")
    options = parser.parse_args()

    print(f"| Map | Roads | {' | '.join(COLUMNS)} |\n|---|{'--:|' * (len(COLUMNS) + 1)}")
    sizes, rows = [], []
    for source in options.maps:
        roads, values = measure(options.build.resolve() / "sidestep", source.resolve(), Path.cwd())
        sizes.append(roads)
        rows.append(values)
        print_row(source.name, roads, values)
    for size in options.estimate:
        print_row("estimate", size, [extended(sizes, list(column), size) for column in zip(*rows)])


if __name__ == "__main__":
    main()
