import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { after, before, describe, it } from "node:test";

import { startServer } from "../support/server.mjs";
import { placesOnRoads } from "./places.mjs";

const { OSRM } = createRequire(import.meta.url)("osrm-rest-client");

describe("osrm-rest-client", () => {
  let server, client, coordinates;
  before(async () => {
    server = await startServer();
    client = OSRM({ osrm: server.url });
    coordinates = await placesOnRoads(server.url, 5);
  });
  after(() => server.stop());

  it("finds the nearest roads", async () => {
    const { waypoints } = await client.nearest({ coordinates: [coordinates[0]], number: 3 });
    assert.equal(waypoints.length, 3);
    assert.ok(waypoints[0].distance < 1 && waypoints[1].distance <= waypoints[2].distance);
  });

  it("routes, and again with the hints that it was given", async () => {
    const options = { coordinates, steps: true, annotations: true, geometries: "geojson", overview: "full" };
    const first = await client.route(options);
    assert.equal(first.routes[0].legs.length, coordinates.length - 1);
    const again = await client.route({ ...options, hints: first.waypoints.map(({ hint }) => hint) });
    assert.deepEqual(again.routes, first.routes);
  });

  it("avoids tolls and ferries with exclude=", async () => {
    const [west, south, east, north] = (await (await fetch(`${server.url}/info`)).json()).datasets[0].bounds;
    const middle = (south + north) / 2;
    const across = { coordinates: [[west, middle], [east, middle]] };
    const [plain] = (await client.route(across)).routes;
    const [free] = (await client.route({ ...across, exclude: "toll,ferry" })).routes;
    assert.ok(plain.labels.toll > 0);
    assert.ok(!free.labels.toll && !free.labels.ferry);
  });

  it("gets a table whose cells are the routes", async () => {
    const table = await client.table({ coordinates, sources: [0, 1], annotations: "duration,distance" });
    assert.deepEqual(table.durations.map((row) => row.length), [5, 5]);
    const [route] = (await client.route({ coordinates: [coordinates[1], coordinates[3]] })).routes;
    assert.equal(table.durations[1][3], route.duration);
    assert.equal(table.distances[1][3], route.distance);
  });

  it("plans a trip", async () => {
    const { trips, waypoints } = await client.trip({ coordinates, source: "first", steps: true });
    assert.equal(trips[0].legs.length, coordinates.length);
    assert.equal(waypoints[0].waypoint_index, 0);
    assert.deepEqual(waypoints.map((waypoint) => waypoint.waypoint_index).sort(), [0, 1, 2, 3, 4]);
  });

  it("matches a route's own line to that route", async () => {
    const options = { coordinates: coordinates.slice(0, 2), geometries: "geojson", overview: "full" };
    const [route] = (await client.route(options)).routes;
    const { matchings } = await client.match({ coordinates: route.geometry.coordinates, steps: true });
    assert.equal(matchings.length, 1);
    assert.ok(Math.abs(matchings[0].distance - route.distance) < 5);
  });

  it("fetches a tile", async () => {
    const zoom = 14;
    const [lon, lat] = coordinates[0].map((degrees) => (degrees * Math.PI) / 180);
    const index = (radians) => Math.floor(2 ** zoom * (0.5 + radians / (2 * Math.PI)));
    await assert.doesNotReject(client.tile([index(lon), index(-Math.asinh(Math.tan(lat))), zoom]));
    await assert.rejects(client.tile([2 ** zoom, 0, zoom]), { status: 400 });
  });

  it("reads an error", async () => {
    const refusal = await client.route({ coordinates, exclude: "dragons" }).catch((error) => error);
    assert.equal(refusal.status, 400);
    assert.equal(refusal.response.body.code, "InvalidValue");
  });
});
