import { byId, icon, span } from "../dom.js";
import { setView } from "../map/view.js";
import { directionsOf } from "../trip/instructions.js";
import { formatLength } from "../trip/words.js";
import { lineRow } from "./options.js";

/** @import { Map } from "../leaflet.js" */
/** @import { Spotlight } from "../map/routes.js" */
/** @import { Route } from "../replies.js" */
/** @import { Planner } from "../trip/planner.js" */

const STREET_ZOOM = 17;

/**
 * @param {Map} map
 * @param {Planner} planner
 * @param {Spotlight} spotlight
 */
export function showDirections(map, planner, spotlight) {
  /** @type {Route | undefined} */
  let shown;
  planner.watch(({ route, asked }) => {
    byId("steps").hidden = !route;
    // No steps are asked for during a drag.
    byId("steps").ariaBusy = String(asked.isDragging);
    if (!route || route === shown || asked.isDragging) return;
    shown = route;
    const rows = directionsOf(route).map(({ text, symbol: [name, isMirrored], metres, line }) => {
      const symbol = icon(name);
      symbol.classList.toggle("mirrored", isMirrored);
      const onclick = () => setView(map, { centre: line[0], zoom: Math.max(map.getZoom(), STREET_ZOOM) });
      const length = span("length", metres >= 1 ? formatLength(metres) : "");
      return lineRow(spotlight, line, { onclick }, symbol, span("title", text), length);
    });
    byId("step-list").replaceChildren(...rows);
  });
}
