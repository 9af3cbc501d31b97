// The requests of a soak, each with the answer that it must always get.

import { placesOnRoads } from "../clients/places.mjs";

const rules = ["avoid=", "avoid=toll", "avoid=ferry,motorway", "avoid=tunnel,unpaved", "allow=private"];
const vehicles = ["driving", "truck", "bus", "delivery", "emergency", "taxi", "car"];

/** Paths, and bodies where it is a POST. Heights vary, so that the server keeps meeting new sets of rules. */
function goodRequests(places, at) {
  const [from, to] = places;
  const vehicle = vehicles[at % vehicles.length];
  const rule = rules[at % rules.length];
  const get = (service, points, options = "") => ({
    path: `/${service}/v1/${vehicle}/${points.join(";")}?${rule}&${options}`,
  });
  const middle = [0, 1].map((axis) => (from[axis] + to[axis]) / 2);
  const area = `avoid_area=${middle},${middle.map((value) => value + 0.003)}`;
  const time = `2027-03-0${1 + (at % 7)}T${10 + (at % 14)}:58`;
  return [
    get("route", [from, to], `height=${2 + (at % 30) / 10}`),
    get("route", [from, to], "steps=true&annotations=true&alternatives=true"),
    get("route", places.slice(0, 3), "voice_instructions=true&banner_instructions=true&waypoints=0;2"),
    get("route", [from, to], `discourage=tunnel&${area}`),
    { path: `/route/v1/${vehicle}?${rule}`, body: JSON.stringify({ coordinates: places.slice(0, 4) }) },
    get("table", places),
    get("nearest", [from], "number=3"),
    get("trip", places.slice(0, 5)),
    get("compare", [from, to]),
    get("match", [from, [from[0] + 0.0002, from[1]]], "radiuses=25;25"),
    get("isochrone", [from], "minutes=1"),
    get("isochrone", [from], `minutes=2&${area}`),
    get("table", places.slice(0, 2), `discourage=motorway:${2 + (at % 12)}`),
    get("route", places.slice(0, 3), `arrive_by=${time}`),
    get("table", places.slice(0, 4), `depart_at=${time}`),
    get("isochrone", [from], `minutes=1&depart_at=${time}`),
    get("trip", places.slice(0, 3), `hazmat=true&snapping=reachable&${area}`),
  ];
}

function badRequests(places) {
  const [from, to] = places;
  const route = `/route/v1/driving/${from};${to}`;
  return [
    { path: `${route}?avoid=dragons`, code: "InvalidValue" },
    { path: `${route}?colour=%00%ff`, code: "InvalidQuery" },
    { path: `/route/v1/driving/${from}`, code: "InvalidOptions" },
    { path: `/teleport/v1/driving/${from}`, code: "InvalidService" },
    { path: "/route/v1/driving", body: '{"coordinates": [[1,', code: "InvalidQuery" },
    { path: `/trip/v1/driving/${Array(1001).fill(from).join(";")}`, code: "TooBig" },
  ];
}

/** What of a reply must never vary. Paths of equal weight are equally right, so their lines are left out. */
export async function ask(url, request) {
  const { path, body } = request;
  const signal = AbortSignal.timeout(30_000);
  const reply = await fetch(url + path, { method: body ? "POST" : "GET", body, signal });
  const { code, routes, trips, matchings, durations, waypoints, features } = await reply.json();
  return JSON.stringify({
    status: reply.status,
    code,
    weight: (routes ?? trips ?? matchings)?.[0].weight,
    places: waypoints?.map((waypoint) => waypoint.location),
    durations,
    features,
  });
}

/** Good requests must get what the idle server at `url` gives them, and bad ones their own refusal. */
export async function requestsWithAnswers(url) {
  const places = await placesOnRoads(url, 110);
  const requests = [];
  for (let at = 0; at < 100; ++at) {
    const some = places.slice(at, at + 10);
    for (const request of goodRequests(some, at)) {
      const answer = await ask(url, request);
      if (/"code":"(Invalid|Internal)/.test(answer)) throw new Error(`${request.path} gives ${answer}`);
      requests.push({ ...request, answer });
    }
    const { code, ...bad } = badRequests(some)[at % 6];
    requests.push({ ...bad, answer: JSON.stringify({ status: 400, code }) });
  }
  return requests;
}
