import { comparedLabels, optionsOf } from "./options.js";
import { ask, routePath } from "./requests.js";
import { blankState } from "./state.js";

/** @import { Place, Routes } from "../replies.js" */
/** @import { Preset } from "./state.js" */

/** Trips to try, as shares of the map's width and height. */
const CROSSINGS = [
  [0.3, 0.35, 0.7, 0.25],
  [0.3, 0.7, 0.7, 0.3],
  [0.5, 0.75, 0.5, 0.3],
  [0.3, 0.3, 0.7, 0.7],
  [0.25, 0.6, 0.75, 0.6],
];
const ENOUGH_OPTIONS = 4;

/**
 * A good example has several ways to go, and the fastest runs on labels. A stop that lay far from any road
 * counts against it, since that has landed on the map's edge.
 * @param {Routes} trip
 * @param {string[]} labels
 */
function meritOf({ routes, waypoints }, labels) {
  const [fastest] = routes;
  const stops = waypoints.map(({ location }) => location);
  const met = labels.filter((label) => fastest.labels[label] > 0);
  const strays = waypoints.filter(({ distance }) => distance > fastest.distance / 20);
  return Math.min(optionsOf(routes, stops).length, ENOUGH_OPTIONS) + met.length - strays.length;
}

/**
 * Looks for a trip on which the labels make a difference.
 * @param {Preset} preset
 * @returns {Promise<Routes | undefined>}
 */
export async function findExample(preset) {
  const [west, south, east, north] = preset.bounds;
  /** @type {(x: number, y: number) => Place} */
  const place = (x, y) => [west + x * (east - west), south + y * (north - south)];
  const trips = CROSSINGS.map(([x0, y0, x1, y1]) => [place(x0, y0), place(x1, y1)]);
  if (preset.example) trips.push(preset.example);

  const labels = comparedLabels(preset);
  const options = { labels: labels.join(), geometries: "geojson" };
  const replies = await Promise.all(
    trips.map((stops) => ask(routePath("compare", { ...blankState(preset), stops }, preset, options))),
  );
  return replies
    .flatMap(({ routes, waypoints }) => (routes?.[0].distance && waypoints ? [{ routes, waypoints }] : []))
    .sort((a, b) => meritOf(b, labels) - meritOf(a, labels))[0];
}
