import * as L from "../leaflet.js";
import { ringOf } from "../trip/address.js";
import { Handles } from "./handles.js";
import { latLngOf, latLngsOf, placeOf } from "./view.js";

/** @import { Place } from "../replies.js" */
/** @import { Store } from "../trip/state.js" */

const CLOSING_PIXELS = 12;

/** @param {Store} store */
export function finishArea(store) {
  const { sketch, areas } = store.state;
  store.set({ sketch: null, areas: sketch && sketch.length > 1 ? [...areas, ringOf(sketch)] : areas });
}

/**
 * A corner on the first or the last one finishes the area.
 * @param {L.Map} map
 * @param {Store} store
 * @param {Place} corner
 */
export function addCorner(map, store, corner) {
  const sketch = store.state.sketch ?? [];
  const isNear = (/** @type {Place | undefined} */ other) =>
    other && map.project(latLngOf(other)).distanceTo(map.project(latLngOf(corner))) < CLOSING_PIXELS;
  if (!isNear(sketch[0]) && !isNear(sketch.at(-1))) store.set({ sketch: [...sketch, corner] });
  else if (sketch.length > 1) finishArea(store);
}

/**
 * @param {Store} store
 * @param {Place[]} area
 * @param {number} number
 * @returns {import("./handles.js").Handle[]}
 */
function cornersOf(store, area, number) {
  /** @type {(corners: Place[], isDragging?: boolean) => void} */
  const replace = (corners, isDragging = false) => {
    const areas = store.state.areas.map((other, at) => (at === number ? corners : other));
    store.set({ areas: areas.filter(({ length }) => length > 2), isDragging });
  };
  return area.map((place, corner) => ({
    place,
    title: `Corner ${corner + 1} of area ${number + 1}`,
    move: (to, isDragging) =>
      replace(
        area.map((other, at) => (at === corner ? to : other)),
        isDragging,
      ),
    remove: () => replace(area.filter((_, at) => at !== corner)),
  }));
}

/**
 * The areas to avoid, and the one that is being drawn.
 * @param {L.Map} map
 * @param {Store} store
 */
export function showAreas(map, store) {
  const look = { pane: "areas", interactive: false };
  const shapes = L.layerGroup().addTo(map);
  const draft = L.polygon([], { ...look, className: "area draft" }).addTo(map);
  const handles = new Handles(map, "corner", 1000);

  store.watch(({ areas, sketch, mode }) => {
    const shown = mode === "route" ? areas : [];
    shapes.clearLayers();
    for (const area of shown) L.polygon(latLngsOf(area), { ...look, className: "area" }).addTo(shapes);
    for (const corner of sketch ?? [])
      L.circleMarker(latLngOf(corner), { ...look, radius: 5, className: "draft-corner" }).addTo(shapes);
    draft.setLatLngs(latLngsOf(sketch ?? []));
    handles.show(sketch ? [] : shown.flatMap((area, number) => cornersOf(store, area, number)));
    map.getContainer().classList.toggle("drawing", Boolean(sketch));
  });
  map.on("mousemove", (/** @type {L.LeafletMouseEvent} */ { latlng }) => {
    if (store.state.sketch) draft.setLatLngs(latLngsOf([...store.state.sketch, placeOf(latlng)]));
  });
}
