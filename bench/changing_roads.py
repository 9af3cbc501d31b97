#!/usr/bin/env python3
"""Measures how soon a running server obeys closures and feeds, and what its requests cost afterwards."""

import argparse
import json
import math
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from processes import Server, run, serving

KILOMETRES_PER_DEGREE = 111.2
CITY_KILOMETRES = 15
FILES = ["closures.csv", "country.csv", "city.csv"]


@dataclass
class Way:
    id: int
    lon: float
    lat: float
    kmh: float


class Trial:
    def __init__(self, server: Server, ways: list[Way], places: list[str], seconds: int) -> None:
        self.server = server
        self.ways = ways
        self.places = places
        self.seconds = seconds
        self.random = random.Random(1)
        self.probe = self.random.sample(places, 2)

    def write(self, name: str, rows: Iterable[str], header: str = "way,km/h") -> float:
        """Returns when the file took its place."""
        partial = self.server.folder / "partial"
        partial.write_text("\n".join([header, *rows, ""]))
        partial.rename(self.server.folder / name)
        return time.monotonic()

    def probed(self, ends: list[str]) -> dict[str, list[int]]:
        """The ways and durations along a route. There are no ways if there is no route."""
        path = f"/route/v1/driving/{';'.join(ends)}?overview=false&annotations=ways,duration"
        status, body = self.server.get(path)
        if status != 200:
            return {"ways": []}
        return dict(json.loads(body)["routes"][0]["legs"][0]["annotation"])

    def seconds_until(self, start: float, is_obeyed: Callable[[], bool]) -> float:
        while not is_obeyed():
            if time.monotonic() > start + 600:
                raise SystemExit("a speed file was not obeyed")
            time.sleep(0.01)
        return time.monotonic() - start

    def close_and_open(self) -> tuple[float, float]:
        ends = self.random.sample(self.places, 2)
        before = self.probed(ends)["ways"]
        way = before[len(before) // 2]
        closing = self.seconds_until(self.write(FILES[0], [f"{way},0"]),
                                     lambda: way not in self.probed(ends)["ways"])
        opening = self.seconds_until(self.write(FILES[0], []), lambda: way in self.probed(ends)["ways"])
        return closing, opening

    def feed(self, name: str, ways: list[Way]) -> Callable[[], float]:
        """Gives a tenth of `ways` 30 to 110% of their speed. The result waits until the server obeys."""
        before = self.probed(self.probe)
        rows = [f"{way.id},{max(way.kmh, 5) * self.random.uniform(0.3, 1.1):.1f}"
                for way in self.random.sample(ways, len(ways) // 10)]
        start = self.write(name, [*rows, f"{before['ways'][0]},{self.random.uniform(2, 9):.3f}"])
        return lambda: self.seconds_until(start, lambda: self.probed(self.probe) != before)

    def request_costs(self, options: str = "") -> tuple[float, float]:
        """The CPU milliseconds of a route, and of a table."""
        def paths(service: str, stops: int, count: int) -> list[str]:
            return [f"/{service}/v1/delivery/{';'.join(self.random.sample(self.places, stops))}?{options}"
                    for _ in range(count)]

        return (self.server.cpu_milliseconds_each(paths("route", 2, 20_000), 8, self.seconds),
                self.server.cpu_milliseconds_in_turn(paths("table", 100, 200), self.seconds))

    def multiples(self) -> str:
        """Over the same with `traffic=false`, in turns, after a round that lets the server catch up."""
        self.server.wait_until_idle()
        self.request_costs()
        rounds = [(self.request_costs(), self.request_costs("traffic=false")) for _ in range(3)]
        route, table = (statistics.median(own[at] / plain[at] for own, plain in rounds) for at in (0, 1))
        return f"{route:.1f} / {table:.1f}"


def measure(trial: Trial, city: list[Way]) -> None:
    server = trial.server

    def report(name: str, figure: str) -> None:
        print(f"| {name} | {figure} |", flush=True)

    def report_costs(name: str) -> None:
        report(name, f"{trial.multiples()}, {server.heap_megabytes():.0f} MB")

    report("Ways, and those of the city", f"{len(trial.ways):,}, {len(city):,}")
    report("Start", f"{server.seconds_until_ready:.1f} s")
    plain = trial.request_costs()
    report("Route / table, in ms", f"{plain[0]:.2f} / {plain[1]:.1f}, {server.heap_megabytes():.0f} MB")
    report("The slowest of 10 closures and reopenings",
           f"{max(max(trial.close_and_open()) for _ in range(10)):.2f} s")
    server.wait_until_idle()
    report("A city's feed", f"{trial.feed(FILES[2], city)():.1f} s")
    trial.write(FILES[2], [])
    time.sleep(1)
    server.wait_until_idle()

    wait = trial.feed(FILES[1], trial.ways)
    time.sleep(0.5)
    report("A closure during the whole map's feed", f"{max(trial.close_and_open()):.2f} s")
    report("The whole map's feed", f"{wait():.1f} s")
    report_costs("Requests under that feed")
    report("A city's feed on top of it", f"{trial.feed(FILES[2], city)():.1f} s")

    closed = [way.id for way in trial.random.sample(trial.ways, 1000)]
    trial.write(FILES[0], [f"{way},0" for way in closed])
    time.sleep(1)
    report_costs("Requests with 1,000 closures too")
    hour, now = 3600, round(time.time())
    begins = [now + trial.random.randrange(-24 * hour, 24 * hour) for _ in closed]
    trial.write(FILES[0], [f"{way},0,{begin},{begin + 8 * hour}" for way, begin in zip(closed, begins)],
                "way,km/h,valid_from,valid_until")
    time.sleep(1)
    report_costs("The same, each for 8 hours of two days")


def main() -> None:
    def path(text: str) -> Path:
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", type=path, help="a map, or a dataset")
    parser.add_argument("city", help="LON,LAT")
    parser.add_argument("--build", type=path, default="build", help="Sidestep's build folder")
    parser.add_argument("--seconds", type=int, default=1, help="of load for each figure")
    options = parser.parse_args()

    program = options.build / "sidestep"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        dataset = options.map if options.map.is_dir() else folder / "map"
        if not options.map.is_dir():
            run([program, "extract", options.map, "-o", dataset], folder)
            run([program, "contract", dataset], folder)

        def lines_of(experiment: str) -> list[str]:
            return run([options.build / "sidestep_bench", experiment, dataset], folder).output.split()[1:]

        ways = [Way(int(cells[0]), *map(float, cells[1:]))
                for cells in (line.split(",") for line in lines_of("ways"))]
        lon, lat = map(float, options.city.split(","))
        city = [way for way in ways
                if math.hypot((way.lon - lon) * math.cos(math.radians(lat)), way.lat - lat)
                < CITY_KILOMETRES / KILOMETRES_PER_DEGREE]
        for name in FILES:
            (folder / name).write_text("way,km/h\n")
        places = lines_of("places")
        with serving([program, "serve", dataset, *(f"--speeds={name}" for name in FILES)], folder) as server:
            measure(Trial(server, ways, places, options.seconds), city)


if __name__ == "__main__":
    main()
