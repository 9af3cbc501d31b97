// Amounts, labels and prices in plain words.

/** @import { Route } from "../replies.js" */
/** @import { Option } from "./options.js" */
/** @import { State } from "./state.js" */

const NOUNS = new Map([
  ["toll", "toll road"],
  ["unpaved", "unpaved road"],
  ["private", "private road"],
  ["ferry", "ferry"],
  ["motorway", "motorway"],
  ["tunnel", "tunnel"],
  ["ford", "ford"],
  ["steps", "stairway"],
]);

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} name Of a label, a vehicle or a dimension. */
export const spaced = (name) => name.replaceAll("_", " ");

/** @param {string} label */
export const nounFor = (label) => NOUNS.get(label) ?? `“${spaced(label)}” road`;

/** @param {string} dimension */
export const unitOf = (dimension) => (["weight", "axle_load"].includes(dimension) ? "t" : "m");

/**
 * @param {string[]} words
 * @param {"conjunction" | "disjunction"} type
 */
export const listed = (words, type = "conjunction") => new Intl.ListFormat("en-GB", { type }).format(words);

/** @param {number} at */
export const stopLetter = (at) => (at < 26 ? String.fromCharCode(65 + at) : String(at + 1));

/** @param {number} seconds */
export function formatTime(seconds) {
  if (Math.round(seconds) < 60) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
}

/** @param {number} seconds */
export const formatDelay = (seconds) => `${seconds <= -0.5 ? "−" : "+"}${formatTime(Math.abs(seconds))}`;

/**
 * "Arrives at 08:41", with the date if that is not the day of departure.
 * @param {string} arrival
 * @param {string} departure
 */
export function formatArrival(arrival, departure) {
  const [date, time] = arrival.split("T");
  return `Arrives at ${time.slice(0, 5)}${departure.startsWith(date) ? "" : ` on ${date}`}`;
}

/** @param {number} metres */
export function formatLength(metres) {
  if (metres < 995) return `${metres < 50 ? Math.round(metres) : Math.round(metres / 10) * 10} m`;
  return `${metres < 9950 ? (metres / 1000).toFixed(1) : Math.round(metres / 1000).toLocaleString("en")} km`;
}

/** @param {Option} option */
export function optionTitle({ avoid, delay, isShortest }) {
  if (avoid.length > 0) return `No ${listed(avoid.map(spaced), "disjunction")}`;
  if (isShortest) return "Shortest";
  return delay === 0 ? "Fastest" : "Any road";
}

/**
 * What the rules cost and what they gain: "+9 min, 14 km less toll road".
 * @param {Route} route
 * @param {Route} ghost
 * @param {State} state
 */
export function priceOf(route, ghost, { stances, areas }) {
  const shunned = Object.keys(ghost.labels).filter((label) => (stances[label] ?? "allow") !== "allow");
  const gains = shunned.flatMap((label) => {
    const saved = ghost.labels[label] - (route.labels[label] ?? 0);
    if (saved >= 1) return `${formatLength(saved)} less ${nounFor(label)}`;
    // A booth or a ford is a point, and has no length.
    return label in route.labels ? [] : `no ${spaced(label)}`;
  });
  if (areas.length > 0) gains.push(areas.length > 1 ? "clear of the areas" : "clear of the area");
  return [formatDelay(route.duration - ghost.duration), ...gains].join(", ");
}
