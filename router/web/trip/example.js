import { comparedLabels } from "./options.js";
import { ask, routePath } from "./requests.js";
import { blankState } from "./state.js";

/** @import { Place, Routes } from "../replies.js" */
/** @import { Preset } from "./state.js" */

/** Trips to try, as shares of the map's width and height. */
const CROSSINGS = [
  [0.24, 0.27, 0.82, 0.29],
  [0.3, 0.7, 0.7, 0.3],
  [0.5, 0.75, 0.5, 0.3],
  [0.3, 0.3, 0.7, 0.7],
  [0.25, 0.55, 0.75, 0.55],
];
const ENOUGH_OPTIONS = 4;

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

  const options = { labels: comparedLabels(preset).join(), geometries: "geojson" };
  const replies = await Promise.all(
    trips.map((stops) => ask(routePath("compare", { ...blankState(preset), stops }, preset, options))),
  );
  // A stop that lay far from any road has landed on the map's edge.
  const merit = (/** @type {Routes} */ { routes, waypoints }) =>
    Math.min(routes.length, ENOUGH_OPTIONS) -
    waypoints.filter(({ distance }) => distance > routes[0].distance / 20).length;
  return replies
    .flatMap(({ routes, waypoints }) => (routes?.[0].distance && waypoints ? [{ routes, waypoints }] : []))
    .sort((a, b) => merit(b) - merit(a))[0];
}
