import { byId, iconButton, make, span } from "../dom.js";
import { reveal } from "../map/view.js";
import { parsePlaces } from "../trip/address.js";
import { stopLetter } from "../trip/words.js";
import { isName, suggestNames } from "./names.js";

/** @import { Map } from "../leaflet.js" */
/** @import { Planner } from "../trip/planner.js" */
/** @import { Store } from "../trip/state.js" */

/**
 * A field for each stop. It shows the street, and while it has the focus the coordinates.
 * @param {Map} map
 * @param {Store} store
 * @param {Planner} planner
 */
export function showStopList(map, store, planner) {
  const list = byId("stops");
  /** @type {ReturnType<typeof createRow>[]} */
  const rows = [];
  const coordinatesOf = (/** @type {number} */ at) => store.stops[at]?.join(", ") ?? "";

  /** @param {number} at */
  function createRow(at) {
    const ariaLabel = `Stop ${stopLetter(at)}`;
    const input = make("input", {
      ariaLabel,
      placeholder: "Pick on the map, or type a name",
      spellcheck: false,
    });
    input.onfocus = () => {
      input.value = coordinatesOf(at);
      input.select();
    };
    input.oninput = () => input.setCustomValidity("");
    input.onblur = () => {
      input.setCustomValidity("");
      render();
    };
    input.onchange = () => {
      if (isName(input.value)) return;
      const places = parsePlaces(input.value);
      if (places.length === 0 && input.value.trim()) {
        input.setCustomValidity("Type a name, or a longitude and a latitude, such as -8.61, 41.15.");
        return void (document.activeElement === input && input.reportValidity());
      }
      store.spliceStops(at, 1, places);
      if (places.length > 0) reveal(map, store.stops);
    };
    const remove = iconButton("close", `Remove stop ${stopLetter(at)}`, () => store.spliceStops(at, 1, []));
    const item = list.appendChild(make("li", {}, span("badge", stopLetter(at)), input, remove));
    suggestNames(input, map, store, (place) => {
      store.spliceStops(at, 1, [place]);
      reveal(map, store.stops);
    });
    return { item, input, remove };
  }

  function render() {
    const { reply, asked } = planner.plan;
    const waypoints = reply.waypoints ?? reply.features?.map(({ properties }) => properties.waypoint) ?? [];
    const count = Math.max(store.stops.length, store.state.mode === "route" ? 2 : 1);
    for (const { item } of rows.splice(count)) item.remove();
    for (let at = 0; at < count; at++) {
      const { input, remove } = (rows[at] ??= createRow(at));
      const isNamed = store.state.isDragging || asked.stops[at] === store.stops[at];
      if (input !== document.activeElement)
        input.value = (isNamed && waypoints[at]?.name) || coordinatesOf(at);
      remove.hidden = at >= store.stops.length;
    }
    byId("swap", HTMLButtonElement).disabled = store.stops.length < 2;
    byId("clear", HTMLButtonElement).disabled = store.stops.length === 0;
  }

  byId("swap").onclick = () => store.spliceStops(0, Infinity, [...store.state.stops].reverse());
  byId("clear").onclick = () => store.spliceStops(0, Infinity, []);
  planner.watch(render);
}
