import { byId, make } from "./dom.js";
import { showAreas } from "./map/areas.js";
import { takeClicks } from "./map/clicks.js";
import { showIsochrones } from "./map/isochrones.js";
import { showRoads } from "./map/roads.js";
import { showRoutes } from "./map/routes.js";
import { showStops } from "./map/stops.js";
import { cornersOf, createMap, frame, setView, viewOf } from "./map/view.js";
import { showDirections } from "./panel/directions.js";
import { offerExports } from "./panel/exports.js";
import { showHint, warn } from "./panel/hint.js";
import { showModes } from "./panel/modes.js";
import { showOptions } from "./panel/options.js";
import { showRules } from "./panel/rules.js";
import { showStopList } from "./panel/stops.js";
import { showSummary } from "./panel/summary.js";
import { showTravel } from "./panel/travel.js";
import { showVehicle } from "./panel/vehicle.js";
import { readAddress, writeAddress } from "./trip/address.js";
import { findExample } from "./trip/example.js";
import { Planner } from "./trip/planner.js";
import { fleetOf, Store } from "./trip/state.js";

/** @import { Map } from "./leaflet.js" */

/** @param {string} path */
async function load(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} answered with status ${response.status}.`);
  return response.json();
}

/**
 * Takes the state and the view from the address. An empty one gets an example.
 * @param {Map} map
 * @param {Store} store
 */
async function followAddress(map, store) {
  const { state, view, ignored } = readAddress(location.hash, store.fleet);
  const example = location.hash.length > 1 ? undefined : await findExample(store.preset);
  store.set(example ? { ...state, stops: example.waypoints.map((w) => w.location), isExample: true } : state);

  if (view) setView(map, view);
  else if (example)
    frame(
      map,
      example.routes.flatMap((route) => route.geometry.coordinates),
    );
  else frame(map, state.stops.length > 1 ? state.stops : cornersOf(store.preset));
  if (ignored.length > 0) warn(`Not known here, so left out: ${ignored.join(", ")}`);
}

/**
 * Each change is a step in the browser's history, so Back undoes it. Moving the map adds no step.
 * @param {Map} map
 * @param {Store} store
 */
function keepAddress(map, store) {
  let written = store.state;
  let isFollowing = false;
  store.watch((state) => {
    if (isFollowing || state.isDragging) return;
    const [before, after] = [written, state].map((one) => writeAddress(one, viewOf(map)));
    written = state;
    if (before !== after) history.pushState(null, "", after);
  });
  map.on("moveend", () => isFollowing || history.replaceState(null, "", writeAddress(written, viewOf(map))));
  addEventListener("popstate", async () => {
    isFollowing = true;
    await followAddress(map, store);
    written = store.state;
    isFollowing = false;
  });
}

async function start() {
  const [info, config] = await Promise.all([load("info"), load("config.json")]);
  const store = new Store(fleetOf(info));
  const map = createMap(info, config);
  await followAddress(map, store);
  keepAddress(map, store);

  const planner = new Planner(store);
  showIsochrones(map, planner);
  showAreas(map, store);
  const spotlight = showRoutes(map, store, planner);
  showStops(map, store, planner);
  showRoads(map, store, planner, Boolean(config.background_tiles));
  takeClicks(map, store, planner);

  showModes(store);
  showHint(store);
  showStopList(map, store, planner);
  showVehicle(map, store);
  showTravel(store);
  showSummary(store, planner);
  showRules(store);
  showOptions(map, store, planner, spotlight);
  showDirections(map, planner, spotlight);
  offerExports(store, planner);
}

start().catch((error) => {
  const retry = make("button", { onclick: () => location.reload() }, "Try again");
  byId("summary").replaceChildren(
    make("h2", {}, "The map could not be loaded"),
    make("p", {}, error.message),
    retry,
  );
  throw error;
});
