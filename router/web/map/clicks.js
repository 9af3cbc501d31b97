// What a click on the map does, or Enter at its centre, or a pull on the route.

import * as L from "../leaflet.js";
import { addCorner } from "./areas.js";
import { iconOf, latLngsOf, placeOf } from "./view.js";

/** @import { Route } from "../replies.js" */
/** @import { Planner } from "../trip/planner.js" */
/** @import { Store } from "../trip/state.js" */

const GRAB_PIXELS = 8;

/**
 * The point of the route that lies under `point`, if any, and the position that a stop there would have.
 * @param {L.Map} map
 * @param {Route | undefined} route
 * @param {L.Point} point In the map's layer.
 */
function grab(map, route, point) {
  if (!route) return undefined;
  const line = latLngsOf(route.geometry.coordinates).map((at) => map.latLngToLayerPoint(at));
  let [least, at] = [GRAB_PIXELS, 0];
  let found;
  for (const [leg, { annotation }] of route.legs.entries())
    for (const end = at + annotation.labels.length; at < end && at + 1 < line.length; at++) {
      const foot = L.LineUtil.closestPointOnSegment(point, line[at], line[at + 1]);
      if (foot.distanceTo(point) >= least) continue;
      least = foot.distanceTo(point);
      found = { latLng: map.layerPointToLatLng(foot), position: leg + 1 };
    }
  return found;
}

/**
 * @param {L.Map} map
 * @param {Store} store
 * @param {Planner} planner
 */
export function takeClicks(map, store, planner) {
  /** @param {L.LatLng} latLng */
  function place(latLng) {
    const { sketch, mode, isExample, stops } = store.state;
    const spot = placeOf(latLng);
    if (sketch) return addCorner(map, store, spot);
    if (isExample) return store.spliceStops(0, stops.length, [spot]);
    if (mode === "isochrone") return store.spliceStops(0, 1, [spot]);
    const held = grab(map, planner.plan.route, map.latLngToLayerPoint(latLng));
    return store.spliceStops(held?.position ?? stops.length, 0, [spot]);
  }

  // A drag that is let go beside its marker ends in a click on the map.
  let hasDragged = false;
  store.watch(({ isDragging }) => (hasDragged ||= isDragging));
  map.getContainer().addEventListener("pointerdown", () => (hasDragged = false), { capture: true });
  map.on("click", (/** @type {L.LeafletMouseEvent} */ { latlng }) => hasDragged || place(latlng));
  map.getContainer().addEventListener("keydown", ({ key, target, repeat }) => {
    if (key === "Enter" && !repeat && target === map.getContainer()) place(map.getCenter());
  });

  // A knob follows the mouse along the route, and becomes a stop when it is pulled.
  const knob = L.marker([0, 0], { icon: iconOf("knob"), draggable: true, keyboard: false });
  let position = 0;
  let isPulled = false;
  map.getContainer().addEventListener("pointermove", (event) => {
    if (isPulled || event.buttons !== 0 || event.pointerType !== "mouse") return;
    const held = !store.state.sketch && grab(map, planner.plan.route, map.mouseEventToLayerPoint(event));
    if (!held) return void knob.remove();
    position = held.position;
    knob.setLatLng(held.latLng).addTo(map);
  });
  knob.on("drag dragend", ({ type }) => {
    store.spliceStops(position, Number(isPulled), [placeOf(knob.getLatLng())], type === "drag");
    isPulled = type === "drag";
  });
  knob.on("click", () => place(knob.getLatLng()));
  store.watch(({ isDragging }) => isDragging || isPulled || knob.remove());
}
