import * as L from "../leaflet.js";

/** @import { Planner } from "../trip/planner.js" */

/**
 * @param {L.Map} map
 * @param {Planner} planner
 */
export function showIsochrones(map, planner) {
  const rings = L.layerGroup().addTo(map);
  let shown = planner.plan.reply;
  planner.watch(({ reply }) => {
    if (reply === shown) return;
    shown = reply;
    rings.clearLayers();
    for (const [ring, feature] of [...(reply.features ?? []).entries()].reverse()) {
      const style = { className: `isochrone ring-${ring}` };
      L.geoJSON(feature, { pane: "areas", interactive: false, style }).addTo(rings);
    }
  });
}
