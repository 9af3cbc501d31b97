import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { promisify } from "node:util";

import { JSDOM } from "jsdom";

import { startServer } from "../support/server.mjs";
import { placesOnRoads } from "./places.mjs";

/** Loads Leaflet and its router into a page of another origin, so that requests must pass CORS. */
function openPage() {
  const { resolve } = createRequire(import.meta.url);
  const { window } = new JSDOM("", { url: "http://localhost/", runScripts: "outside-only" });
  for (const script of ["leaflet", "leaflet-routing-machine"]) window.eval(readFileSync(resolve(script), "utf8"));
  return window;
}

test("Leaflet Routing Machine draws and words a route, with and without hints", async (t) => {
  const { url, stop } = await startServer();
  t.after(stop);
  const { L, close } = openPage();
  t.after(() => close());

  const router = L.Routing.osrmv1({ serviceUrl: `${url}/route/v1` });
  const places = await placesOnRoads(url, 3);
  const waypoints = places.map(([lon, lat]) => L.Routing.waypoint(L.latLng(lat, lon)));
  const findRoutes = promisify(router.route.bind(router));

  const [route] = await findRoutes(waypoints);
  assert.equal(route.instructions[0].type, "Head");
  assert.equal(route.instructions.at(-1).type, "DestinationReached");
  assert.ok(route.instructions.every(({ text }) => text.length > 0));
  waypoints.forEach(({ latLng }, number) =>
    assert.ok(latLng.distanceTo(route.coordinates[route.waypointIndices[number]]) < 2),
  );
  const drawn = route.coordinates.slice(1).reduce((sum, point, at) => sum + point.distanceTo(route.coordinates[at]), 0);
  assert.ok(Math.abs(drawn / route.summary.totalDistance - 1) < 0.01);

  const [again] = await findRoutes(waypoints);
  assert.equal(again.summary.totalTime, route.summary.totalTime);
});
