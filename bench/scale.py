#!/usr/bin/env python3
"""Prepares maps of growing size, prints what each took, and extends the trend to larger ones."""

import argparse
import math
import re
import statistics
from pathlib import Path

from processes import Command, run

TIMES = ["extract, s", "contract, s", "CPU, s"]
SPACE = ["extract, MB", "contract, MB", "disk, MB"]
COLUMNS = TIMES + SPACE


def measure(program: Command, source: Path, folder: Path) -> tuple[int, list[float]]:
    dataset = folder / f"{source.name.partition('.')[0]}.sidestep"
    extract = run([*program, "extract", source, "-o", dataset], folder)
    contract = run([*program, "contract", dataset, "--metrics", "fastest"], folder)
    roads = int(re.findall(r"as (\d+) roads", extract.output)[0])
    disk = sum(file.stat().st_size for file in dataset.iterdir()) / 1e6
    times = [extract.seconds, contract.seconds, extract.then(contract).cpu_seconds]
    return roads, [*times, extract.peak_megabytes, contract.peak_megabytes, disk]


def extended(column: str, sizes: list[int], values: list[float], size: float) -> float:
    """Fits space with a straight line, and time with a power law that grows at least in proportion."""
    if column in SPACE:
        slope, intercept = statistics.linear_regression(sizes, values)
        return intercept + slope * size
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
    parser.add_argument("--memory-limit", type=float, help="in GB: a stage fails if it allocates more")
    options = parser.parse_args()
    limit = [] if options.memory_limit is None else ["prlimit", f"--data={options.memory_limit * 1e9:.0f}"]
    program: Command = [*limit, options.build.resolve() / "sidestep"]

    print(f"| Map | Roads | {' | '.join(COLUMNS)} |\n|---|{'--:|' * (len(COLUMNS) + 1)}")
    sizes, rows = [], []
    for source in options.maps:
        roads, values = measure(program, source.resolve(), Path.cwd())
        sizes.append(roads)
        rows.append(values)
        print_row(source.name, roads, values)
    for size in options.estimate:
        columns = zip(COLUMNS, zip(*rows))
        print_row("estimate", size, [extended(name, sizes, list(values), size) for name, values in columns])


if __name__ == "__main__":
    main()
