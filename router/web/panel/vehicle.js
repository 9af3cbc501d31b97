import { byId, disclose, make, span } from "../dom.js";
import * as L from "../leaflet.js";
import { cornersOf, frame, latLngsOf } from "../map/view.js";
import { capitalised, spaced, unitOf } from "../trip/words.js";

/** @import { Store } from "../trip/state.js" */

/**
 * An empty field stands for the vehicle's default.
 * @param {Store} store
 * @param {string} dimension
 */
function sizeField(store, dimension) {
  const input = make("input", { name: dimension, inputMode: "decimal", autocomplete: "off" });
  input.onchange = () => {
    const text = input.value
      .trim()
      .replace(",", ".")
      .replace(new RegExp(`\\s*${unitOf(dimension)}$`, "i"), "");
    const isValid = /^(\d+\.?\d*|\.\d+)?$/.test(text);
    input.setCustomValidity(isValid ? "" : "Type a number, such as 3.5.");
    if (!input.reportValidity()) return;
    const size = { ...store.state.size, [dimension]: Number(text) };
    if (!text) delete size[dimension];
    store.set({ size });
  };
  const name = capitalised(spaced(dimension));
  byId("size").append(make("label", {}, span("", name), input, span("unit", unitOf(dimension))));
  return input;
}

/**
 * @param {L.Map} map
 * @param {Store} store
 */
export function showVehicle(map, store) {
  const select = byId("vehicle", HTMLSelectElement);
  const title = (/** @type {string} */ name) => (name === "driving" ? "Car" : capitalised(spaced(name)));
  select.append(...store.fleet.map(({ name }) => new Option(title(name), name)));
  select.onchange = () => {
    store.setVehicle(store.fleet[select.selectedIndex]);
    // Its dataset may be of another region.
    const corners = cornersOf(store.preset);
    if (!map.getBounds().intersects(L.latLngBounds(latLngsOf(corners)))) frame(map, corners);
  };
  disclose(byId("show-size"), byId("size"));
  const fields = Object.keys(store.preset.size).map((dimension) => sizeField(store, dimension));

  store.watch(({ vehicle, size }) => {
    const whole = { ...store.preset.size, ...size };
    select.value = vehicle;
    for (const input of fields) {
      input.placeholder = whole[input.name] ? String(store.preset.size[input.name]) : "any";
      if (input === document.activeElement) continue;
      input.value = String(size[input.name] ?? "");
      input.setCustomValidity("");
    }
    const brief = ["height", "weight"]
      .filter((key) => whole[key] > 0)
      .map((key) => `${whole[key]} ${unitOf(key)}`);
    byId("show-size").textContent = `Size${brief.length > 0 ? ": " : ""}${brief.join(", ")}`;
  });
}
