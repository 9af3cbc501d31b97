#!/usr/bin/env python3
"""Counts how often Sidestep's manoeuvres agree with OSRM's, where both take the same roads.

Serve one map with both, then:

    bench/manoeuvres.py http://127.0.0.1:5000 http://127.0.0.1:5001
"""

import argparse
import json
import math
import random
import urllib.error
import urllib.request
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

Point = tuple[float, ...]

# Metres. Two manoeuvres this close are at one junction.
SAME_PLACE = 30
# Metres. A manoeuvre is compared if the routes coincide this far before and after it.
SHARED_STRETCH = 150


@dataclass(frozen=True)
class Manoeuvre:
    location: Point
    offset: float = field(compare=False)
    type: str
    modifier: str
    exit: int | None
    name: str

    def direction(self) -> object:
        """What the driver must do, however it is worded."""
        return self.exit or self.modifier.split()[-1]

    def needs_action(self) -> bool:
        is_news = self.type in ("new name", "notification") or self.type.startswith("exit ")
        return not is_news and self.direction() != "straight"

    def wording(self) -> str:
        return f"{self.type} {self.exit or self.modifier}"


Pair = tuple[Manoeuvre | None, Manoeuvre | None]


class Leg:
    def __init__(self, leg: dict[str, Any]) -> None:
        self.segments = list(pairwise(leg["annotation"]["nodes"]))
        self.offsets = list(accumulate(leg["annotation"]["distance"], initial=0.0))
        starts = accumulate((step["distance"] for step in leg["steps"]), initial=0.0)
        self.manoeuvres = [
            Manoeuvre(tuple(it["location"]), start, it["type"], it["modifier"], it.get("exit"), step["name"])
            for step, start in zip(leg["steps"], starts)
            if (it := step["maneuver"])["type"] not in ("depart", "arrive")
        ]

    def segments_around(self, manoeuvre: Manoeuvre) -> set[tuple[int, int]]:
        first = bisect_right(self.offsets, manoeuvre.offset - SHARED_STRETCH) - 1
        last = bisect_left(self.offsets, manoeuvre.offset + SHARED_STRETCH)
        return set(self.segments[max(first, 0):last])


def get(url: str) -> Any:
    try:
        with urllib.request.urlopen(url, timeout=60) as reply:
            return json.load(reply)
    except urllib.error.HTTPError as refusal:
        return json.load(refusal)


def metres_between(a: Point, b: Point) -> float:
    return 111_195 * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])


def places_on_roads(server: str, seed: int) -> Iterator[str]:
    west, south, east, north = get(f"{server}/info")["datasets"][0]["bounds"]
    draw = random.Random(seed).uniform
    while True:
        reply = get(f"{server}/nearest/v1/driving/{draw(west, east):.6f},{draw(south, north):.6f}")
        if reply["code"] == "Ok" and reply["waypoints"][0]["distance"] < 100:
            yield "{},{}".format(*reply["waypoints"][0]["location"])


def find_leg(server: str, trip: str) -> Leg | None:
    reply = get(f"{server}/route/v1/driving/{trip}?steps=true&overview=false&annotations=nodes,distance")
    return Leg(reply["routes"][0]["legs"][0]) if reply["code"] == "Ok" else None


def pair_up(ours: Leg, theirs: Leg) -> Iterator[Pair]:
    """Pairs manoeuvres by place, the nearest first. One without a partner is paired with None."""
    near = [
        (gap, a, b)
        for a in ours.manoeuvres
        for b in theirs.manoeuvres
        if (gap := metres_between(a.location, b.location)) <= SAME_PLACE
    ]
    our_rest, their_rest = list(ours.manoeuvres), list(theirs.manoeuvres)
    shared = set(ours.segments) & set(theirs.segments)
    for _, a, b in sorted(near, key=lambda candidate: candidate[0]):
        if a in our_rest and b in their_rest:
            our_rest.remove(a)
            their_rest.remove(b)
            if ours.segments_around(a) <= shared:
                yield a, b
    yield from ((a, None) for a in our_rest if ours.segments_around(a) <= shared)
    yield from ((None, b) for b in their_rest if theirs.segments_around(b) <= shared)


def print_agreement(title: str, pairs: list[Pair]) -> None:
    both = [(a, b) for a, b in pairs if a and b]
    print(f"{title}: {len(pairs)} places where either gives one")
    for what, count in {
        "both give one": len(both),
        "with the same side or exit": sum(a.direction() == b.direction() for a, b in both),
        "with the same type, and modifier or exit": sum(a.wording() == b.wording() for a, b in both),
        "only Sidestep gives one": sum(b is None for _, b in pairs),
        "only OSRM gives one": sum(a is None for a, _ in pairs),
    }.items():
        print(f"  {count / max(len(pairs), 1):6.1%}  {what}")


def print_disagreements(pairs: list[Pair], count: int) -> None:
    def words(pair: Pair) -> tuple[str, ...]:
        return tuple(manoeuvre.wording() if manoeuvre else "-" for manoeuvre in pair)

    examples = {words(pair): manoeuvre for pair in pairs for manoeuvre in pair if manoeuvre}
    differences = Counter(words(pair) for pair in pairs if len(set(words(pair))) > 1)
    for (ours, theirs), times in differences.most_common(count):
        example = examples[ours, theirs]
        print(f"{times:5}  Sidestep: {ours:28} OSRM: {theirs:28} as at {example.location} {example.name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sidestep", help="address of the Sidestep server")
    parser.add_argument("osrm", help="address of osrm-routed")
    parser.add_argument("--routes", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", type=int, default=10, help="how many kinds of disagreement to list")
    options = parser.parse_args()

    places = places_on_roads(options.sidestep, options.seed)
    # A manoeuvre that many routes share counts once.
    distinct: dict[Pair, None] = {}
    for _ in range(options.routes):
        trip = f"{next(places)};{next(places)}"
        if (ours := find_leg(options.sidestep, trip)) and (theirs := find_leg(options.osrm, trip)):
            distinct |= dict.fromkeys(pair_up(ours, theirs))

    pairs = list(distinct)
    print_agreement("All manoeuvres", pairs)
    print_agreement("Those that need action", [p for p in pairs if any(m and m.needs_action() for m in p)])
    print_disagreements(pairs, options.show)


if __name__ == "__main__":
    main()
