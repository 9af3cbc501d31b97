import { mainLabels } from "./labels.js";

/** @import { Place, Route } from "../replies.js" */
/** @import { Preset, Store } from "./state.js" */

/**
 * One of the routes of `compare`.
 * @typedef {object} Option
 * @property {Route} route
 * @property {string[]} avoid Labels whose avoidance gives it, none of them needless.
 * @property {number} delay Seconds more than the fastest.
 * @property {boolean} isShortest Whether the routes minimise distance.
 */

const METRES_PER_DEGREE = 111_195;
const SAME_PLACE_METRES = 50;

/** @param {Preset} preset */
export const comparedLabels = (preset) => mainLabels(preset).filter((name) => !preset.avoids.includes(name));

/**
 * By how many metres a route misses the stops, all told.
 * @param {Route} route
 * @param {Place[]} stops
 */
function missOf({ geometry }, stops) {
  let degrees = 0;
  for (const [lon, lat] of stops) {
    const squeeze = Math.cos((lat * Math.PI) / 180);
    degrees += geometry.coordinates.reduce(
      (least, [x, y]) => Math.min(least, Math.hypot((x - lon) * squeeze, y - lat)),
      360,
    );
  }
  return degrees * METRES_PER_DEGREE;
}

/**
 * Avoiding the road that a stop lies on moves the stop. Such a route is another trip, and is left out.
 * @param {Route[]} compared Fastest first.
 * @param {Place[]} stops
 * @returns {Option[]}
 */
export function optionsOf(compared, stops) {
  const misses = compared.map((route) => missOf(route, stops));
  const routes = compared.filter((_, at) => misses[at] < Math.min(...misses) + SAME_PLACE_METRES);
  const isShortest = routes[0]?.weight_name === "distance";
  return routes.map((route) => {
    const rivals = routes.filter((other) => other !== route && other.weight <= route.weight);
    let avoid = route.avoids ?? [];
    for (const label of [...avoid].reverse()) {
      const rest = avoid.filter((other) => other !== label);
      if (rivals.every((rival) => rest.some((other) => !rival.avoids?.includes(other)))) avoid = rest;
    }
    return { route, avoid, delay: route.duration - routes[0].duration, isShortest };
  });
}

/**
 * Sets the rules that give this option.
 * @param {Store} store
 * @param {Option} option
 */
export function pickOption(store, { avoid }) {
  const labels = comparedLabels(store.preset);
  store.setStances(Object.fromEntries(labels.map((l) => [l, avoid.includes(l) ? "avoid" : "allow"])));
}
