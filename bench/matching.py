#!/usr/bin/env python3
"""Matches real GPS traces, and reports impossible legs and the matched length against the driven one.

The driven length is that of the straight lines between a trace's points, without those that no vehicle
can have reached. It cuts corners, so a right matching is a few percent longer.
"""

import argparse
import csv
import json
import math
import statistics
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from processes import Server, serving

IMPOSSIBLE_KMH = 130
SPIKE_KMH = 200


@dataclass
class Fix:
    lon: float
    lat: float
    time: int


def read_traces(path: Path) -> list[list[Fix]]:
    traces: dict[str, list[Fix]] = defaultdict(list)
    with path.open() as file:
        for row in csv.DictReader(file):
            time = round(datetime.fromisoformat(row["time"]).timestamp())
            traces[row["trace"]].append(Fix(float(row["lon"]), float(row["lat"]), time))
    return [trace for trace in traces.values() if len(trace) > 1]


def metres_between(one: Fix, other: Fix) -> float:
    east = (other.lon - one.lon) * math.cos(math.radians(one.lat))
    return 111_195 * math.hypot(east, other.lat - one.lat)


def is_impossible(metres: float, start: Fix, end: Fix) -> bool:
    return 3.6 * metres > IMPOSSIBLE_KMH * (end.time - start.time)


def driven_metres(trace: list[Fix]) -> float:
    metres, last = 0.0, trace[0]
    for fix in trace[1:]:
        if 3.6 * metres_between(last, fix) <= SPIKE_KMH * (fix.time - last.time):
            metres, last = metres + metres_between(last, fix), fix
    return metres


def match(server: Server, vehicle: str, trace: list[Fix], is_timed: bool) -> Any:
    places = ";".join(f"{fix.lon},{fix.lat}" for fix in trace)
    times = "&timestamps=" + ";".join(str(fix.time) for fix in trace) if is_timed else ""
    return json.loads(server.get(f"/match/v1/{vehicle}/{places}?overview=false{times}")[1])


def legs_of(trace: list[Fix], reply: Any) -> list[tuple[float, Fix, Fix]]:
    """Each leg's length, and the points at its ends."""
    legs: list[tuple[float, Fix, Fix]] = []
    for number, matching in enumerate(reply["matchings"]):
        points = zip(trace, reply["tracepoints"])
        ends = [fix for fix, point in points if point and point["matchings_index"] == number]
        legs += zip((leg["distance"] for leg in matching["legs"]), ends, ends[1:])
    return legs


def report(traces: list[list[Fix]], replies: list[Any]) -> dict[str, str]:
    counts: Counter[str] = Counter()
    ratios, confidences = [], []
    matched = 0.0
    for trace, reply in zip(traces, replies):
        if reply["code"] != "Ok":
            counts["no match"] += 1
            continue
        legs = legs_of(trace, reply)
        too_fast = [leg for leg in legs if is_impossible(*leg)]
        metres = sum(leg[0] for leg in legs)
        matched += metres
        counts[f"a leg at over {IMPOSSIBLE_KMH} km/h"] += bool(too_fast)
        # Some drivers do go that fast. Then the points themselves say so.
        counts["such a leg that is a tenth longer than the line between its points"] += any(
            length > 1.1 * metres_between(start, end) for length, start, end in too_fast)
        counts["an empty matching"] += any(matching["distance"] == 0 for matching in reply["matchings"])
        counts["several matchings"] += len(reply["matchings"]) > 1
        counts.update({f"the warning {warning['code']}" for warning in reply.get("warnings", [])})
        confidences += [matching["confidence"] for matching in reply["matchings"]]
        if driven_metres(trace) > 500:
            ratios.append(metres / driven_metres(trace))

    shares = {f"traces with {what}": f"{count} ({count / len(traces):.1%})" for what, count in counts.items()}
    twentieths = statistics.quantiles(ratios, n=20)
    return shares | {
        "matched over driven length, in all": f"{matched / sum(map(driven_metres, traces)):.3f}",
        "the same by trace, at 5%, 50% and 95%": " ".join(f"{twentieths[at]:.3f}" for at in (0, 9, 18)),
        "traces matched over a quarter too long": str(sum(ratio > 1.25 for ratio in ratios)),
        "traces matched over a tenth too short": str(sum(ratio < 0.9 for ratio in ratios)),
        "median confidence": f"{statistics.median(confidences):.2f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dataset", type=Path, help="a dataset or a map")
    parser.add_argument("traces", type=Path, help="CSV rows of trace, time (ISO 8601), lon and lat, in order")
    parser.add_argument("--vehicle", default="driving")
    parser.add_argument("--no-timestamps", action="store_true", help="keep the times from the server")
    parser.add_argument("--sidestep", type=Path, default=Path(__file__).parent.parent / "build/sidestep")
    arguments = parser.parse_args()

    traces = read_traces(arguments.traces)
    command = [arguments.sidestep.resolve(), "serve", arguments.dataset.resolve()]
    with tempfile.TemporaryDirectory() as folder, serving(command, Path(folder)) as server:
        before = server.cpu_seconds()
        replies = [match(server, arguments.vehicle, trace, not arguments.no_timestamps) for trace in traces]
        seconds = server.cpu_seconds() - before
    print(f"traces: {len(traces)}")
    for name, figure in report(traces, replies).items():
        print(f"{name}: {figure}")
    print(f"CPU for each point: {1e6 * seconds / sum(map(len, traces)):.0f} µs")


if __name__ == "__main__":
    main()
