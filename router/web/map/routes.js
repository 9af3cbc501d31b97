import * as L from "../leaflet.js";
import { hueOf, labelledRuns, notableLabels } from "../trip/labels.js";
import { pickOption } from "../trip/options.js";
import { isSameRoute } from "../trip/planner.js";
import { formatTime, optionTitle, priceOf } from "../trip/words.js";
import { Callouts } from "./callouts.js";
import { latLngsOf } from "./view.js";

/** @import { Place, Route } from "../replies.js" */
/** @import { Plan, Planner } from "../trip/planner.js" */
/** @import { Store } from "../trip/state.js" */
/** @import { Callout } from "./callouts.js" */
/** @typedef {(line?: Place[]) => void} Spotlight Marks a line on the map, or none. */

const MOST_OPTIONS_DRAWN = 4;

/**
 * The routes to draw, each with its look and its callout. The most important comes first.
 * @param {Store} store
 * @param {Plan} plan
 * @returns {(Callout & { look: string })[]}
 */
export function castOf(store, { route, ghost, options, areOptionsStale, asked }) {
  const cast = [];
  if (route) {
    const text = ghost ? priceOf(route, ghost, asked) : "";
    cast.push({ look: "chosen", route, lead: formatTime(route.duration), text });
  }
  if (ghost)
    cast.push({ look: "ghost", route: ghost, lead: formatTime(ghost.duration), text: "without your rules" });
  const others = options.filter((one) => !isSameRoute(one.route, route) && !isSameRoute(one.route, ghost));
  for (const option of areOptionsStale ? [] : others.slice(0, MOST_OPTIONS_DRAWN))
    cast.push({
      look: "option",
      route: option.route,
      lead: formatTime(option.route.duration),
      text: optionTitle(option).toLowerCase(),
      onPick: () => pickOption(store, option),
    });
  return cast;
}

/**
 * @param {L.Map} map
 * @param {Store} store
 * @param {Planner} planner
 * @returns {Spotlight}
 */
export function showRoutes(map, store, planner) {
  const renderer = L.svg({ pane: "routes", padding: 0.5 });
  const lines = L.layerGroup().addTo(map);
  const callouts = new Callouts(map);

  /**
   * @param {Route} route
   * @param {string} look
   */
  function draw(route, look) {
    const latLngs = latLngsOf(route.geometry.coordinates);
    /** @type {(part: L.LatLng[], className: string) => L.Layer} */
    const add = (part, className) =>
      L.polyline(part, { renderer, className, smoothFactor: 0.3, interactive: false }).addTo(lines);
    add(latLngs, `${look}-edge`);
    add(latLngs, `${look}-line`);
    for (const { label, first, last } of labelledRuns(route, notableLabels(store))) {
      const run = latLngs.slice(first, last + 1);
      // The ghost's own dots would show between those of the run.
      if (look === "ghost") add(run, "ghost-under");
      add(run, `${look}-line ${hueOf(store.preset, label)}`);
    }
  }

  planner.watch((plan) => {
    const cast = castOf(store, plan);
    lines.clearLayers();
    for (const { route, look } of [...cast].reverse()) draw(route, look);
    callouts.show(store.state.isDragging || store.state.sketch ? [] : cast, store.stops);
  });

  const spot = L.polyline([], { pane: "spotlight", className: "spotlight", interactive: false }).addTo(map);
  planner.watch(() => spot.setLatLngs([]));
  return (line = []) => spot.setLatLngs(latLngsOf(line));
}
