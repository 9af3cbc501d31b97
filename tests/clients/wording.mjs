import assert from "node:assert/strict";

import textInstructions from "osrm-text-instructions";
import languages from "osrm-text-instructions/languages.js";

import { startServer } from "../support/server.mjs";
import { placesOnRoads } from "./places.mjs";

const writer = textInstructions("v5");
const phrases = languages.instructions;
const routesPerMap = 100;

function checkWording(step, options) {
  const { type, modifier } = step.maneuver;
  assert.ok(type in phrases.en.v5, `no phrase for "${type}"`);
  assert.ok(modifier || type === "depart" || type === "arrive", `"${type}" has no modifier`);
  for (const language of ["en", "de", "pt-PT"]) {
    const text = writer.compile(language, step, options);
    assert.match(text, /\p{L}/u);
    assert.doesNotMatch(text, /undefined|[{}]/);
  }
}

function checkLeg(leg) {
  const types = leg.steps.map((step) => step.maneuver.type);
  assert.equal(types.lastIndexOf("depart"), 0);
  assert.equal(types.indexOf("arrive"), types.length - 1);
  for (const field of ["distance", "duration", "weight"]) {
    const sum = leg.steps.reduce((total, step) => total + step[field], 0);
    assert.ok(Math.abs(sum - leg[field]) <= 0.05 * leg.steps.length, `${field}: ${sum} is not ${leg[field]}`);
  }
}

/** Checks that osrm-text-instructions words each step of some routes, on the map or else the made-up town. */
export async function checkDirections(t, ...maps) {
  const { url, stop } = await startServer(...maps);
  t.after(stop);
  const places = await placesOnRoads(url, routesPerMap + 2);

  const types = new Set();
  let found = 0;
  for (let first = 0; first < routesPerMap; ++first) {
    const stops = places.slice(first, first + 2 + (first % 2)).join(";");
    const reply = await (await fetch(`${url}/route/v1/driving/${stops}?steps=true`)).json();
    if (reply.code === "NoRoute") continue;
    ++found;
    const { legs } = reply.routes[0];
    legs.forEach((leg, legIndex) => {
      checkLeg(leg);
      for (const step of leg.steps) {
        checkWording(step, { legIndex, legCount: legs.length });
        types.add(step.maneuver.type);
      }
    });
  }
  assert.ok(found > routesPerMap / 2, `only ${found} routes`);
  assert.ok(types.size > 4, `only ${[...types]}`);
}
