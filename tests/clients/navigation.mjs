import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

import * as ferrostar from "@stadiamaps/ferrostar/ferrostar_bg.js";

import { startServer } from "../support/server.mjs";
import { placesOnRoads } from "./places.mjs";

// The package expects a bundler to load its WebAssembly.
const wasm = await readFile(createRequire(import.meta.url).resolve("@stadiamaps/ferrostar/ferrostar_bg.wasm"));
const instance = await WebAssembly.instantiate(await WebAssembly.compile(new Uint8Array(wasm)), {
  "./ferrostar_bg.js": { ...ferrostar },
});
ferrostar.__wbg_set_wasm(instance.exports);
/** @type {Function} */ (instance.exports.__wbindgen_start)();

const QUERY =
  "geometries=polyline6&overview=full&voice_instructions=true&banner_instructions=true&annotations=true,maxspeed";
const CONFIG = {
  stepAdvance: { DistanceToEndOfStep: { distance: 3, minimumHorizontalAccuracy: 10 } },
  routeDeviationTracking: { StaticThreshold: { minimumHorizontalAccuracy: 10, maxAcceptableDeviation: 25 } },
  snappedLocationCourseFiltering: "Raw",
};

/** GPS fixes along a line, at most about 4 m apart. */
function* fixesAlong(line) {
  for (const [at, to] of line.entries()) {
    const from = line[Math.max(0, at - 1)];
    const count = Math.ceil(Math.hypot(to.lng - from.lng, to.lat - from.lat) / 4e-5) || 1;
    for (let part = 1; part <= count; ++part) {
      const between = (axis) => from[axis] + ((to[axis] - from[axis]) * part) / count;
      yield { coordinates: { lng: between("lng"), lat: between("lat") }, horizontalAccuracy: 1, timestamp: 0 };
    }
  }
}

/** Drives a route with Ferrostar to its end, and returns what it said and showed. */
function drive(route) {
  const controller = new ferrostar.NavigationController(route, CONFIG);
  const fixes = [...fixesAlong(route.geometry)];
  const [said, shown] = [new Set(), new Set()];
  let state = controller.getInitialState(fixes[0]);
  // The vehicle stands at its destination for a moment.
  for (const fix of [...fixes, ...Array(5).fill(fixes.at(-1))]) {
    if (state === "Complete") break;
    const { deviation, spokenInstruction, visualInstruction, annotationJson } = state.Navigating;
    assert.equal(deviation, "NoDeviation");
    if (spokenInstruction) said.add(spokenInstruction.text);
    if (visualInstruction) shown.add(visualInstruction.primaryContent.text);
    if (annotationJson) assert.ok("maxspeed" in JSON.parse(annotationJson));
    state = controller.updateUserLocation(fix, state);
  }
  controller.free();
  assert.equal(state, "Complete");
  return { said: [...said].join(" ").toLowerCase(), shown };
}

/** Checks that Ferrostar guides a driver along some routes, on the map or else the made-up town. */
export async function checkNavigation(t, routeCount, ...maps) {
  const { url, stop } = await startServer(...maps);
  t.after(stop);
  const places = await placesOnRoads(url, routeCount + 1);
  let turns = 0;
  for (let first = 0; first < routeCount; ++first) {
    const response = await fetch(`${url}/route/v1/driving/${places.slice(first, first + 2).join(";")}?${QUERY}`);
    const body = Buffer.from(await response.arrayBuffer());
    const [route] = new ferrostar.RouteAdapter(url, "driving").parseResponse(body);
    const { said, shown } = drive(route);
    const steps = JSON.parse(String(body)).routes[0].legs[0].steps;
    for (const [at, { maneuver, name }] of steps.entries()) {
      // A step of a few metres is passed between two fixes.
      if (at === 0 || steps[at - 1].distance < 20) continue;
      assert.ok(said.includes(maneuver.instruction.toLowerCase()), `"${maneuver.instruction}" is not in: ${said}`);
      if (name && maneuver.type !== "arrive") assert.ok(shown.has(name), name);
      ++turns;
    }
  }
  assert.ok(turns > 2 * routeCount, `only ${turns} maneuvers`);
}
