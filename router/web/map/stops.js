import * as L from "../leaflet.js";
import { stopLetter } from "../trip/words.js";
import { Handles } from "./handles.js";
import { latLngsOf } from "./view.js";

/** @import { Planner } from "../trip/planner.js" */
/** @import { Store } from "../trip/state.js" */

/**
 * The stops, each with a dotted line to where it meets the road.
 * @param {L.Map} map
 * @param {Store} store
 * @param {Planner} planner
 */
export function showStops(map, store, planner) {
  const handles = new Handles(map, "stop", 2000);
  store.watch(() =>
    handles.show(
      store.stops.map((place, at) => ({
        place,
        text: stopLetter(at),
        title: `Stop ${stopLetter(at)}`,
        move: (to, isDragging) => store.spliceStops(at, 1, [to], isDragging),
        remove: () => store.spliceStops(at, 1, []),
      })),
    ),
  );

  const tethers = L.polyline([], { pane: "spotlight", className: "tether", interactive: false }).addTo(map);
  planner.watch(({ reply: { waypoints = [] }, asked }) =>
    tethers.setLatLngs(waypoints.map(({ location }, at) => latLngsOf([asked.stops[at], location]))),
  );
}
