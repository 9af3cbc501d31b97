import { mainLabels } from "./labels.js";

/** @import { Route } from "../replies.js" */
/** @import { Preset, Store } from "./state.js" */

/**
 * One of the routes of `compare`.
 * @typedef {object} Option
 * @property {Route} route
 * @property {string[]} avoid Labels whose avoidance gives it, none of them needless.
 * @property {number} delay Seconds more than the fastest.
 */

/** @param {Preset} preset */
export const comparedLabels = (preset) => mainLabels(preset).filter((name) => !preset.avoids.includes(name));

/**
 * @param {Route[]} routes Fastest first.
 * @returns {Option[]}
 */
export function optionsOf(routes) {
  return routes.map((route) => {
    const rivals = routes.filter((other) => other !== route && other.weight <= route.weight);
    let avoid = route.avoids ?? [];
    for (const label of [...avoid].reverse()) {
      const rest = avoid.filter((other) => other !== label);
      if (rivals.every((rival) => rest.some((other) => !rival.avoids?.includes(other)))) avoid = rest;
    }
    return { route, avoid, delay: route.duration - routes[0].duration };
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
