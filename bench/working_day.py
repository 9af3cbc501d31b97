#!/usr/bin/env python3
"""Measures how well tables, routes and trips agree with each other, and what a day of many stops costs."""

import argparse
import json
import math
import random
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from urllib.parse import quote

from processes import Server, run, serving
from rules_together import CALIBRATION, KILOMETRES_PER_DEGREE

VEHICLES_AND_RULES = [("delivery", ""), ("truck", ""), ("driving", "avoid=tunnel,unpaved")]
MONDAY = datetime(2027, 3, 1)


class Dispatcher:
    """Asks for stops that are drawn uniformly from a square, so they lie beside roads as addresses do."""

    def __init__(self, server: Server, centre: list[float], radius: float) -> None:
        self.server = server
        self.random = random.Random(1)
        self.centre = centre
        self.north = radius / KILOMETRES_PER_DEGREE
        self.east = self.north / math.cos(math.radians(centre[1]))

    def stops(self, count: int) -> str:
        return ";".join(f"{self.centre[0] + self.random.uniform(-self.east, self.east):.5f},"
                        f"{self.centre[1] + self.random.uniform(-self.north, self.north):.5f}"
                        for _ in range(count))

    def ask(self, path: str) -> Any:
        return json.loads(self.server.get(path)[1])

    def route(self, vehicle: str, stops: str, options: str) -> Any:
        return self.ask(f"/route/v1/{vehicle}/{stops}?overview=false&{options}").get("routes", [None])[0]

    def cpu_milliseconds(self, paths: list[str]) -> float:
        """For one of the requests that have an answer, or NaN if none has."""
        answered = [path for path in paths if self.server.get(path)[0] == 200]
        return self.server.cpu_milliseconds_in_turn(answered, 1) if answered else math.nan

    def moment(self) -> datetime:
        """Within 20 minutes before a full hour, when speeds and bans change."""
        return MONDAY + timedelta(hours=self.random.randrange(6, 23), seconds=-self.random.randrange(1200))

    def legs_unlike_cells(self, vehicle: str, rules: str) -> list[bool]:
        stops = self.stops(6)
        cells = self.ask(f"/table/v1/{vehicle}/{stops}?{rules}")["durations"]
        route = self.route(vehicle, stops, f"continue_straight=false&{rules}") or {"legs": []}
        return [leg["duration"] != cells[at][at + 1] for at, leg in enumerate(route["legs"])]

    def is_not_inverted(self, vehicle: str, rules: str) -> list[bool]:
        stops = self.stops(6)
        forwards = self.route(vehicle, stops, f"depart_at={self.moment().isoformat()}&{rules}")
        if not forwards:
            return []
        backwards = self.route(vehicle, stops, f"arrive_by={quote(forwards['arrival'])}&{rules}")
        if not backwards:
            return [True]
        apart = datetime.fromisoformat(backwards["departure"]) - datetime.fromisoformat(forwards["departure"])
        return [abs(apart.total_seconds()) > 1]

    def overtakes(self, vehicle: str, rules: str) -> list[bool]:
        stops, start = self.stops(2), self.moment()
        times = [(start + timedelta(seconds=20 * step)).isoformat() for step in range(20)]
        routes = [self.route(vehicle, stops, f"depart_at={time}&{rules}") for time in times]
        return [later["arrival"] < earlier["arrival"]
                for earlier, later in zip(routes, routes[1:]) if earlier and later]

    def trip_over_cells(self, vehicle: str, stops: str) -> float:
        """The trip's duration over the sum of its cells, or 0 if a stop is cut off."""
        trip = self.ask(f"/trip/v1/{vehicle}/{stops}?overview=false")
        if "trips" not in trip:
            return 0
        cells = self.ask(f"/table/v1/{vehicle}/{stops}")["durations"]
        order = sorted(range(len(cells)), key=lambda stop: int(trip["waypoints"][stop]["waypoint_index"]))
        planned = sum(cells[order[at - 1]][to] for at, to in enumerate(order))
        return float(trip["trips"][0]["duration"] / planned)


def measure(dispatcher: Dispatcher, rounds: int) -> None:
    for name, faults_of in [("Legs that differ from their cells", dispatcher.legs_unlike_cells),
                            ("`arrive_by` misses the departure", dispatcher.is_not_inverted),
                            ("Leaving 20 s later arrives earlier", dispatcher.overtakes)]:
        faults = [fault for at in range(rounds) for fault in faults_of(*VEHICLES_AND_RULES[at % 3])]
        print(f"| {name} | {sum(faults)} of {len(faults):,} |", flush=True)

    days = [stops for stops in (dispatcher.stops(60) for _ in range(20))
            if dispatcher.trip_over_cells("truck", stops)][:5]
    for vehicle in ("delivery", "truck"):
        ratio = sum(dispatcher.trip_over_cells(vehicle, stops) for stops in days) / len(days)
        print(f"| A trip of 60 stops by `{vehicle}`, over its cells | {ratio:.3f} |")
    morning = "2027-03-01T07:40"
    for vehicle, options in [("delivery", ""), ("truck", ""), ("delivery", f"depart_at={morning}")]:
        paths = [f"/trip/v1/{vehicle}/{stops}?overview=false&{options}" for stops in days]
        print(f"| CPU for that trip by `{vehicle}` {options} | {dispatcher.cpu_milliseconds(paths):.0f} ms |")
    for laps in (5, 50):
        paths = [f"/route/v1/driving/{';'.join([stops] * laps)}?overview=false" for stops in days[:2]]
        forwards, backwards = (dispatcher.cpu_milliseconds([f"{path}&{option}={morning}" for path in paths])
                               for option in ("depart_at", "arrive_by"))
        print(f"| `arrive_by` over `depart_at`, {60 * laps:,} stops | {backwards / forwards:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", type=Path)
    parser.add_argument("centre", help="LON,LAT")
    parser.add_argument("radius", type=float, help="half the side of the square, in kilometres")
    parser.add_argument("--program", type=Path, default="build/sidestep")
    parser.add_argument("--rounds", type=int, default=300)
    options = parser.parse_args()

    program = options.program.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "hours.toml").write_text(CALIBRATION)
        run([program, "extract", options.map.resolve(), "-o", "map"], folder)
        run([program, "contract", "map", "--calibration", "hours.toml"], folder)
        with serving([program, "serve", "map"], folder) as server:
            centre = [float(degrees) for degrees in options.centre.split(",")]
            measure(Dispatcher(server, centre, options.radius), options.rounds)


if __name__ == "__main__":
    main()
