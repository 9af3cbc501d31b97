#!/usr/bin/env python3
"""Measures how well routes predict the durations of trips that a calibration has not seen.

It contracts the dataset anew.
"""

import argparse
import csv
import json
import math
import statistics
import subprocess
import tempfile
from collections import defaultdict
from datetime import datetime
from pathlib import Path

Trip = list[dict[str, str]]
FOLDS = 3


def metres_of(trip: Trip) -> float:
    squeeze = math.cos(math.radians(float(trip[0]["lat"])))
    points = [(float(fix["lon"]) * squeeze, float(fix["lat"])) for fix in trip]
    return 111_195 * sum(map(math.dist, points, points[1:]))


def seconds_of(trip: Trip) -> float:
    first, last = (datetime.fromisoformat(fix["time"]) for fix in (trip[0], trip[-1]))
    return (last - first).total_seconds()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dataset")
    parser.add_argument("traces", type=Path, help="CSV rows of trace, time (ISO 8601), lon and lat, in order")
    parser.add_argument("--sidestep", default=str(Path(__file__).parent.parent / "build/sidestep"))
    arguments = parser.parse_args()

    def run(command: str, *words: str, check: bool = True) -> str:
        line = [arguments.sidestep, command, arguments.dataset, *words]
        return subprocess.run(line, check=check, capture_output=True, text=True).stdout

    by_name: dict[str, Trip] = defaultdict(list)
    with arguments.traces.open() as file:
        for fix in csv.DictReader(file):
            by_name[fix["trace"]].append(fix)
    trips = [trip for trip in by_name.values() if seconds_of(trip) > 0]
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)

    def route(some: list[Trip], speeds: str, is_timed: bool = False) -> None:
        for trip in some:
            ends = [f"{fix['lon']},{fix['lat']}" for fix in (trip[0], trip[-1])]
            flags = ["--depart-at", trip[0]["time"]] if is_timed else []
            if reply := run("route", *ends, *flags, check=False):
                found = json.loads(reply)["features"][0]["properties"]
                is_direct = 0.8 * metres_of(trip) < found["distance"] < 1.25 * metres_of(trip)
                for group in ["all", "direct"] if is_direct else ["all"]:
                    ratios[speeds, group].append(found["duration"] / seconds_of(trip))

    run("contract")
    route(trips, "the profile")
    with tempfile.TemporaryDirectory() as folder:
        for fold in range(FOLDS):
            fixes = [fix for number, trip in enumerate(trips) if number % FOLDS != fold for fix in trip]
            rows = ("{trace},{time},{lon},{lat}\n".format(**fix) for fix in fixes)
            Path(folder, "traces.csv").write_text("".join(rows))
            run("calibrate", f"{folder}/traces.csv", "-o", f"{folder}/fleet.toml")
            run("contract", "--calibration", f"{folder}/fleet.toml")
            route(trips[fold::FOLDS], "calibrated")
            route(trips[fold::FOLDS], "calibrated with a time", is_timed=True)

    print("speeds,trips,count,median_error,median_ratio")
    for (speeds, group), values in ratios.items():
        error = statistics.median(abs(ratio - 1) for ratio in values)
        print(f"{speeds},{group},{len(values)},{error:.3f},{statistics.median(values):.3f}")


if __name__ == "__main__":
    main()
