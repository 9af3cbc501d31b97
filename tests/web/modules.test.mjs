import assert from "node:assert/strict";
import { describe, it } from "node:test";

import { Room, Track } from "../../router/web/map/placement.js";
import { readAddress, writeAddress } from "../../router/web/trip/address.js";
import { directionsOf } from "../../router/web/trip/instructions.js";
import { optionsOf } from "../../router/web/trip/options.js";
import { routePath } from "../../router/web/trip/requests.js";
import { blankState, Store } from "../../router/web/trip/state.js";
import { formatDelay, formatLength, formatTime, optionTitle } from "../../router/web/trip/words.js";

/** @type {any} */
const preset = {
  name: "it's a <van>",
  aliases: [],
  avoids: ["private"],
  discourages: {},
  size: { height: 2 },
  metrics: ["car", "shortest"],
  labels: [{ name: "toll" }, { name: "private" }],
};

describe("a preset's own rules", () => {
  it("are shown, and can be lifted", () => {
    const courier = { ...preset, discourages: { toll: 2 }, metric: "shortest" };
    const store = new Store([courier]);
    assert.equal(store.stanceOn("toll"), "discourage");
    store.setStances({ toll: "allow" });
    assert.match(routePath("route", store.state, courier, {}), /allow=toll&metric=fastest/);
  });
});

describe("the page's words", () => {
  it("rounds amounts across their units", () => {
    assert.deepEqual([59.4, 59.6, 3590, 4320].map(formatTime), ["59 s", "1 min", "1 h", "1 h 12 min"]);
    assert.deepEqual([540, -0.2, -90].map(formatDelay), ["+9 min", "+0 s", "−2 min"]);
    assert.deepEqual([12, 994, 996, 9960, 1.2e6].map(formatLength), [
      "12 m",
      "990 m",
      "1.0 km",
      "10 km",
      "1,200 km",
    ]);
  });

  it("tells a roundabout once, and a stop by its letter", () => {
    const step = (type, modifier) => ({
      distance: 10,
      geometry: { coordinates: [] },
      maneuver: { type, modifier, instruction: `A ${type}` },
      intersections: [{}],
    });
    const steps = [step("roundabout", "right"), step("exit roundabout", "right"), step("arrive", "right")];
    const directions = directionsOf(/** @type {any} */ ({ legs: [{ steps }] }));
    assert.deepEqual(
      directions.map(({ text, metres }) => [text, metres]),
      [
        ["A roundabout", 20],
        ["Arrive at B, on the right", 10],
      ],
    );
  });
});

describe("the page's state", () => {
  /** @type {import("../../router/web/trip/state.js").State} */
  const state = {
    ...blankState(preset),
    stops: [
      [-8.6, 41.1],
      [179.9, -17],
    ],
    stances: { private: "discourage", toll: "avoid" },
    size: { height: 0 },
    areas: [
      [
        [0, 0],
        [1, 0],
        [1, 1],
      ],
    ],
    lit: "toll",
  };

  it("comes back whole from the address", () => {
    /** @type {import("../../router/web/trip/address.js").View} */
    const view = { zoom: 12.25, centre: [1, 2] };
    for (const one of [
      state,
      { ...state, mode: /** @type {const} */ ("isochrone"), minutes: 30, reverse: true },
      { ...state, time: "2027-03-01T08:30", isShortest: true },
    ])
      assert.deepEqual(readAddress(writeAddress(one, view), [preset]), { state: one, view, ignored: [] });
  });

  it("names what an address gets wrong", () => {
    const { ignored, view } = readAddress("#vehicle=ufo&stops=1,2,3&height=-1&constructor=1&map=x/1,2", [
      preset,
    ]);
    assert.deepEqual(ignored, ["vehicle=ufo", "stops=1,2,3", "height=-1", "constructor=1"]);
    assert.equal(view, undefined);
  });

  it("lifts a default to discourage it, in a path that a shell can quote", () => {
    assert.equal(
      routePath("route", state, preset, {}),
      "route/v1/it%27s%20a%20%3Cvan%3E/-8.6,41.1;179.9,-17" +
        "?avoid=toll&discourage=private&allow=private&height=0&avoid_area=0,0,1,0,1,1",
    );
  });

  it("gives each option only the rules that it needs, and drops one that moves a stop", () => {
    /** @type {any[]} */
    const routes = ["toll ferry", "ferry tunnel", "toll ferry", "toll ferry tunnel"].map((avoids, at) => ({
      avoids: avoids.split(" "),
      weight: at,
      duration: at,
      geometry: { coordinates: [[at === 0 ? 0.01 : 0, 0]] },
    }));
    const titles = optionsOf(routes, [[0, 0]]).map(optionTitle);
    assert.deepEqual(titles, ["Fastest", "No toll", "No toll or tunnel"]);
  });
});

describe("names on the map", () => {
  it("stand upright, and not on a corner", () => {
    const track = new Track([200, 0, 100, 0, 100, 100]);
    assert.deepEqual(track.straightAt(50, 60), { x: 150, y: 0, angle: -0 });
    assert.equal(track.straightAt(100, 60), undefined);
  });

  it("keep clear of each other, of their twins and of routes", () => {
    const room = new Room({ x: 400, y: 400 });
    room.reserve([0, 300, 400, 300]);
    const fits = (x, y, angle, name) => room.claim({ x, y, angle }, 80, 12, name, 150);
    assert.ok(fits(100, 100, 0, "a"));
    assert.ok(!fits(120, 120, Math.PI / 2, "b"));
    assert.ok(!fits(120, 120, 0, "a"));
    assert.ok(fits(120, 120, 0, "b"));
    assert.ok(!fits(100, 300, 0, "c"));
  });
});
