// How the page ranks and colours a dataset's labels. A label that it has never heard of works too.

/** @import { Route } from "../replies.js" */
/** @import { Preset, Store } from "./state.js" */

/** Each has a colour of its own in theme.css. A road with several takes that of the first. */
const FAMILIAR = ["toll", "ferry", "unpaved", "tunnel", "motorway", "steps"];
const SPARE_HUES = 5;
const MAIN_LABELS = 5;

/** @param {Preset} preset */
export function rankedLabels({ labels, avoids }) {
  const rank = (/** @type {string} */ name) =>
    FAMILIAR.includes(name) ? FAMILIAR.indexOf(name) : FAMILIAR.length + Number(avoids.includes(name));
  return labels.map(({ name }) => name).sort((a, b) => rank(a) - rank(b));
}

/**
 * Those that are always in view, and compared.
 * @param {Preset} preset
 */
export const mainLabels = (preset) => rankedLabels(preset).slice(0, MAIN_LABELS);

/**
 * Both a class that sets `--hue`, and the name of that colour's own property.
 * @param {Preset} preset
 * @param {string} label
 */
export function hueOf({ labels }, label) {
  if (FAMILIAR.includes(label)) return `hue-${label}`;
  const others = labels.map(({ name }) => name).filter((name) => !FAMILIAR.includes(name));
  return `hue-${others.indexOf(label) % SPARE_HUES}`;
}

/**
 * The labels to point out along a route, the most pressing first. A ban on other kinds of traffic is no
 * news, unless the user has asked about it.
 * @param {Store} store
 */
export function notableLabels({ preset, state }) {
  const isAsked = (/** @type {string} */ label) => label === state.lit || label in state.stances;
  return rankedLabels(preset)
    .filter((label) => isAsked(label) || !label.startsWith("no_") || preset.avoids.includes(label))
    .sort((a, b) => Number(b === state.lit) - Number(a === state.lit));
}

/**
 * The runs of a route's line that lie on one label, as positions among its coordinates.
 * @param {Route} route
 * @param {string[]} labels The first that a segment has counts.
 */
export function labelledRuns(route, labels) {
  /** @type {{ label: string, first: number, last: number }[]} */
  const runs = [];
  route.legs
    .flatMap((leg) => leg.annotation.labels)
    .forEach((found, at) => {
      const label = found.length > 0 && labels.find((one) => found.includes(one));
      const run = runs.at(-1);
      if (run?.last === at && run.label === label) run.last++;
      else if (label) runs.push({ label, first: at, last: at + 1 });
    });
  return runs;
}
