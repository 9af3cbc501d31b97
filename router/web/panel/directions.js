import { byId, icon, span } from "../dom.js";
import { setView } from "../map/view.js";
import { directionsOf } from "../trip/instructions.js";
import { formatLength, listed } from "../trip/words.js";
import { lineRow } from "./options.js";

/** @import { Map } from "../leaflet.js" */
/** @import { Spotlight } from "../map/routes.js" */
/** @import { Route } from "../replies.js" */
/** @import { Planner } from "../trip/planner.js" */
/** @import { Row, Sign } from "../trip/instructions.js" */

const STREET_ZOOM = 17;

/** @param {Sign} sign */
function draw([name, isMirrored]) {
  const symbol = icon(name);
  symbol.classList.toggle("mirrored", isMirrored);
  return symbol;
}

/** @param {Row["lanes"]} lanes */
function drawLanes(lanes) {
  const strip = span(
    "lanes",
    ...lanes.map(({ arrows, valid }) => span(valid ? "lane valid" : "lane", ...arrows.map(draw))),
  );
  const usable = lanes.flatMap(({ valid }, at) => (valid ? String(at + 1) : []));
  strip.setAttribute("role", "img");
  strip.ariaLabel = `Use lane ${listed(usable, "disjunction")} of ${lanes.length} from the left`;
  return strip;
}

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
    const rows = directionsOf(route).map(({ text, symbol, lanes, metres, line }) => {
      const onclick = () => setView(map, { centre: line[0], zoom: Math.max(map.getZoom(), STREET_ZOOM) });
      const length = span("length", metres >= 1 ? formatLength(metres) : "");
      const title = span("title", text, lanes.length > 0 ? drawLanes(lanes) : "");
      return lineRow(spotlight, line, { onclick }, draw(symbol), title, length);
    });
    byId("step-list").replaceChildren(...rows);
  });
}
