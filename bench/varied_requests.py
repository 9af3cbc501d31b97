"""Draws requests for every service and option of a server, and command lines for `sidestep route`."""

import json
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from processes import Server

Point = tuple[float, float]
Options = dict[str, Any]

SIZES = {"height": 5, "width": 3.5, "length": 20, "weight": 45, "axle_load": 12}
COMMON_LABELS = ["toll", "ferry", "motorway", "tunnel", "unpaved", "private", "steps"]
ANNOTATIONS = ["distance", "duration", "weight", "speed", "nodes", "datasources", "labels", "ways",
               "maxspeed", "road_class"]
BAD_VALUES = ["", "-1", "0", "0.5", "99999999999999999999", "1e999", "nan", "true", "dragons", ";", ";;;",
              ",", "1,2", "1,2,3", "0;0", "1;0", "400,10;1,200", "toll:0", "toll:x", "none", " TOLL ",
              "São", '{"type":"Point"}', "[", "all"]
BAD_JSON_VALUES: list[Any] = [None, True, -1, 1.5, [], {}, [None], [[]], [1, "x"], [[1, 2, 3]], {"toll": "x"}]
BAD_BODIES = ["", "{", "[]", "null", "{}", '{"coordinates":1}', '{"coordinates":[[1]]}',
              '{"coordinates":[["a","b"]]}', '{"coordinates":[[181,0],[0,91]]}', "[" * 200]
BAD_COORDINATES = ["", "1", "1,2,3", "a,b", "181,0;0,0", "0,91;0,0", "1,1;", "nan,0;0,0", "polyline(",
                   "polyline(a)", "%zz", "%ff%00", "0,0;0,0", "tile(0,0,23)", "tile(8,0,3)", "tile(1,2)"]
FIXED_PATHS = ["/info", "/openapi.json", "/health", "/info?x=1", "/route", "/route/v1", "/route/v1/driving",
               "/nowhere", "//", "/tile/v1/driving/tile(0,0,0).mvt"]


@dataclass
class Request:
    service: str
    target: str
    body: str | None = None
    """With a body, the request is a POST."""


@dataclass
class Draft:
    """A request's parts, before they are written as a URL or as JSON."""

    points: list[Point]
    options: Options


def listed(points: Sequence[Point]) -> str:
    return ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)


def polyline(points: Sequence[Point], decimals: int) -> str:
    text, last = "", [0, 0]
    for lon, lat in points:
        for axis, degrees in enumerate((lat, lon)):
            step = round(degrees * 10**decimals) - last[axis]
            last[axis] += step
            bits = ~(step << 1) if step < 0 else step << 1
            while bits >= 32:
                text += chr(bits % 32 + 95)
                bits //= 32
            text += chr(bits + 63)
    return text


def url_value(name: str, value: Any) -> str:
    """The URL's form of an option that is given in JSON's types."""
    if name == "avoid_area" and isinstance(value, dict) or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, dict):
        return ",".join(f"{key}:{factor}" for key, factor in value.items())
    if isinstance(value, list):
        is_per_point = name in ("radiuses", "bearings", "approaches", "hints", "timestamps", "waypoints",
                                "sources", "destinations", "service_times")
        return (";" if is_per_point else ",").join(url_value("", element) for element in value)
    return "" if value is None else str(value)


class VariedRequests:
    """Requests on the map that `server` holds. The same seed gives the same requests."""

    def __init__(self, server: Server, seed: int) -> None:
        self.server = server
        self.random = random.Random(seed)
        dataset = json.loads(server.get("/info")[1])["datasets"][0]
        self.labels: list[str] = [label["name"] for label in dataset["labels"]]
        self.vehicles = [name for it in dataset["vehicles"] for name in [it["name"], *it["aliases"]]]
        self.places = self.places_on_roads(dataset["bounds"], dataset["example"])
        self.services: dict[str, Callable[[], Draft]] = {
            "route": self.route, "table": self.table, "nearest": self.nearest, "compare": self.compare,
            "trip": self.trip, "match": self.match, "isochrone": self.isochrone, "tile": self.tile,
            "search": self.search}

    def requests(self, count: int) -> list[Request]:
        """About a quarter have a mistake in them."""
        services = self.random.choices(list(self.services), [8, 3, 1, 1, 2, 2, 1, 2, 1], k=count)
        fixed = [Request("other", path) for path in FIXED_PATHS] + [Request("other", "/info", "{}")]
        return fixed + [self.request(service) for service in services]

    def route_arguments(self) -> list[str]:
        """What follows `sidestep route DATASET`."""
        options = {"vehicle": self.random.choice(self.vehicles), **self.rules(), **self.detours()}
        points = self.points(self.random.choice([1, 2, 2, 2, 2, 3, 4]))
        if self.chance(0.3):
            name = self.random.choice(["vehicle", "avoid", "allow", "discourage", "avoid_area", *SIZES])
            options[name] = self.random.choice(BAD_VALUES)
        words = listed(points).split(";") if self.chance(0.9) else self.random.sample(BAD_COORDINATES, 2)
        for name, value in options.items():
            words += [f"--{name.replace('_', '-')}", url_value(name, value)]
        return words

    def places_on_roads(self, bounds: list[float], example: list[list[float]]) -> list[Point]:
        """Half are drawn round the example route, since a ferry or a stray road can widen the bounds."""
        west, south, east, north = bounds
        places = []
        for _ in range(100):
            anywhere = (self.random.uniform(west, east), self.random.uniform(south, north))
            lon, lat = self.random.choice(example)
            for point in (anywhere, self.moved((lon, lat), 1500)):
                reply = json.loads(self.server.get(f"/nearest/v1/driving/{listed([point])}")[1])
                places += [(it["location"][0], it["location"][1]) for it in reply.get("waypoints", [])]
        return places

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def some(self, probability: float, **choices: Sequence[Any]) -> Options:
        """Gives each option with that probability, and then one of its values."""
        return {name: self.random.choice(values) for name, values in choices.items()
                if self.chance(probability)}

    def subset(self, values: Sequence[Any], max_count: int) -> list[Any]:
        return self.random.sample(values, self.random.randint(1, min(max_count, len(values))))

    def moved(self, point: Point, metres: float) -> Point:
        lon, lat = (round(degrees + self.random.gauss(0, metres / 111_000), 6) for degrees in point)
        return lon, lat

    def points(self, count: int) -> list[Point]:
        """On roads, beside them and far from them. Some lie on the same road as the one before."""
        points: list[Point] = []
        for _ in range(count):
            place = points[-1] if points and self.chance(0.08) else self.random.choice(self.places)
            points.append(self.moved(place, self.random.choice([0, 0, 10, 50, 400])))
        return points

    def some_labels(self) -> list[str]:
        common = [label for label in COMMON_LABELS if label in self.labels]
        return self.subset(common if common and self.chance(0.7) else self.labels, 3)

    def rules(self) -> Options:
        sizes = {name: [0, round(self.random.uniform(1, top), 2)] for name, top in SIZES.items()}
        return {**self.some(0.35, avoid=[self.some_labels()]), **self.some(0.1, **sizes),
                **self.some(0.1, allow=[self.some_labels()], exclude=[self.some_labels()])}

    def detours(self) -> Options:
        factors = {label: self.random.choice([1, 1.5, 3, 1000]) for label in self.some_labels()}
        centre = self.random.choice(self.places)
        corners = [self.moved(centre, 400) for _ in range(3)]
        areas = [listed(corners[:2]).replace(";", ","), listed(corners).replace(";", ","),
                 {"type": "Polygon", "coordinates": [[*corners, corners[0]]]}]
        return self.some(0.2, discourage=[factors, self.some_labels()], avoid_area=areas)

    def snapping(self, count: int) -> Options:
        def each(*values: Any) -> list[list[Any]]:
            return [self.random.choices(values, k=count)]

        bearing = [self.random.randrange(360), self.random.choice([10, 45, 90, 180])]
        return self.some(0.08, radiuses=each(None, None, "unlimited", 20, 1000), bearings=each(None, bearing),
                         approaches=each(None, "curb", "opposite", "unrestricted"), hints=each(None, "abc"),
                         snapping=["any", "default"], skip_waypoints=[True, False],
                         generate_hints=[True, False])

    def style(self) -> Options:
        words = self.some(0.15, voice_instructions=[True], banner_instructions=[True], language=["de"])
        return words | self.some(0.5, steps=[True, True, True, False],
                                 overview=["simplified", "full", "false", "by_legs"],
                                 geometries=["polyline", "polyline6", "geojson"],
                                 annotations=[True, False, self.subset(ANNOTATIONS, 7)])

    def legs(self, count: int) -> Options:
        between = [at for at in range(1, count - 1) if self.chance(0.3)]
        return self.some(0.3 if count > 2 else 0.05, waypoints=[[0, *between, count - 1]])

    def through_points(self) -> Draft:
        count = self.random.choice([2, 2, 2, 2, 3, 4, 7])
        options = self.some(0.3, continue_straight=[True, False]) | self.legs(count) | self.detours()
        options |= self.some(0.1, service_times=[[0, *[300] * (count - 2), 0]])
        return Draft(self.points(count), {**options, **self.snapping(count), **self.style()})

    def route(self) -> Draft:
        draft = self.through_points()
        draft.options |= self.some(0.3, alternatives=[True, False, 2, 5])
        return draft

    def compare(self) -> Draft:
        draft = self.through_points()
        draft.options |= self.some(0.6, labels=[self.some_labels()])
        return draft

    def table(self) -> Draft:
        count = self.random.choice([2, 3, 5, 12, 40])
        ends = {name: ["all", self.subset(range(count), count), [0]] for name in ("sources", "destinations")}
        options = self.some(0.35, **ends, annotations=[["duration"], ["distance"], ["distance", "duration"]],
                            fallback_speed=[1.5, 20], fallback_coordinate=["input", "snapped"],
                            scale_factor=[0.5, 3])
        return Draft(self.points(count), {**options, **self.snapping(count), **self.detours()})

    def nearest(self) -> Draft:
        return Draft(self.points(1), {**self.snapping(1), **self.some(0.7, number=[1, 3, 50, 1001])})

    def trip(self) -> Draft:
        count = self.random.choice([2, 3, 5, 9, 18])
        options = self.some(0.5, roundtrip=[True, False], source=["any", "first"],
                            destination=["any", "last"])
        return Draft(self.points(count), {**options, **self.snapping(count), **self.style()})

    def match(self) -> Draft:
        """A noisy trace along one of the server's own routes."""
        ends = self.points(2)
        reply = self.server.get(f"/route/v1/driving/{listed(ends)}?overview=full&geometries=geojson")[1]
        routes = json.loads(reply).get("routes")
        line = routes[0]["geometry"]["coordinates"] if routes else ends
        noise = self.random.choice([0, 4, 15])
        points = [self.moved(point, 150 if self.chance(0.03) else noise)
                  for point in line[::self.random.choice([1, 3, 10])][:60]]
        pauses = self.random.choices([2, 10, 900], [5, 30, 1], k=len(points))
        times = [1_700_000_000 + sum(pauses[:at]) for at in range(len(points))]
        options = self.some(0.4, timestamps=[times], radiuses=[[noise + 5] * len(points)],
                            gaps=["split", "ignore"], tidy=[True, False])
        return Draft(points, self.snapping(len(points)) | options | self.style() | self.legs(len(points)))

    def isochrone(self) -> Draft:
        limits = self.random.choice([{"minutes": self.subset([0.5, 2, 5, 12], 3)},
                                     {"metres": self.subset([100, 800, 3000], 3)}])
        return Draft(self.points(1), {**limits, **self.snapping(1), **self.some(0.4, reverse=[True, False])})

    def search(self) -> Draft:
        points = self.points(1)
        reply = json.loads(self.server.get(f"/nearest/v1/driving/{listed(points)}")[1])
        street = "".join(it["name"] for it in reply.get("waypoints", []))
        typed = street[:self.random.choice([2, 6, 40])]
        return Draft(points, {"name": typed, **self.some(0.4, number=[1, 20, 101])})

    def tile(self) -> Draft:
        return Draft(self.points(1), self.some(0.6, layers=[self.subset(["roads", "speeds", "turns"], 3)]))

    def tile_over(self, point: Point) -> str:
        zoom = self.random.choice([0, 5, 8, 10, 12, 13, 14, 15, 16, 17, 19, 22])
        north = math.asinh(math.tan(math.radians(point[1]))) / math.pi
        return f"tile({int((point[0] / 360 + 0.5) * 2**zoom)},{int((1 - north) / 2 * 2**zoom)},{zoom})"

    def spoil(self, draft: Draft, is_post: bool) -> None:
        """Makes one or two mistakes, so that the order in which they are found is compared too."""
        for _ in range(self.random.randint(1, 2)):
            other = self.random.choice(list(self.services.values()))().options
            names = list(draft.options if draft.options and self.chance(0.7) else other) or ["colour"]
            bad = BAD_JSON_VALUES if is_post and self.chance(0.5) else BAD_VALUES
            draft.options[self.random.choice(names)] = self.random.choice(bad)
        if self.chance(0.15):
            swapped = [(lat, lon) for lon, lat in draft.points]
            draft.points = self.random.choice([draft.points[:1], draft.points * 2, swapped])

    def request(self, service: str) -> Request:
        draft = self.services[service]()
        draft.options |= self.rules()
        is_post = self.chance(0.02 if service == "tile" else 0.3)
        if self.chance(0.2):
            self.spoil(draft, is_post)
        parts = {"service": service, "version": "v1", "vehicle": self.random.choice(self.vehicles)}
        if service == "tile":
            parts |= {"coordinates": self.tile_over(draft.points[0]), "format": ".mvt"}
        else:
            forms = [listed(draft.points), f"polyline({quote(polyline(draft.points, 5))})",
                     f"polyline6({quote(polyline(draft.points, 6))})"]
            parts |= {"coordinates": self.random.choices(forms, [8, 1, 1])[0],
                      "format": self.random.choices(["", ".json", ".geojson"], [7, 1, 2])[0]}
        parts |= self.some(0.012, service=["teleport", ""], version=["v2", "1"], vehicle=["dragon", ""],
                           coordinates=BAD_COORDINATES, format=[".xml", ".mvt", ".json"])

        in_url = [(name, value) for name, value in draft.options.items() if not is_post or self.chance(0.1)]
        if self.chance(0.05):
            in_url += self.rules().items()
        query = "&".join(f"{name}={quote(url_value(name, value), safe=',;:')}" for name, value in in_url)
        path = "/{service}/{version}/{vehicle}" + ("" if is_post else "/{coordinates}") + "{format}"
        target = path.format(**parts) + (f"?{query}" if query else "")
        if not is_post:
            return Request(service, target)
        members = {name: url_value(name, value) if self.chance(0.15) else value
                   for name, value in draft.options.items() if name not in dict(in_url)}
        body = json.dumps({"coordinates": draft.points, **members})
        return Request(service, target, self.random.choice(BAD_BODIES) if self.chance(0.04) else body)
