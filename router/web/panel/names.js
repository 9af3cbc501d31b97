import { make, span } from "../dom.js";
import { viewOf } from "../map/view.js";
import { ask, pathOf } from "../trip/requests.js";
import { formatLength } from "../trip/words.js";

/** @import { Map } from "../leaflet.js" */
/** @import { Place } from "../replies.js" */
/** @import { Store } from "../trip/state.js" */

/** @param {string} text */
export const isName = (text) => /\p{L}/u.test(text);

/**
 * Lists streets and places under a field while a name is typed. Arrows and Enter pick one, as does a click.
 * @param {HTMLInputElement} input
 * @param {Map} map
 * @param {Store} store
 * @param {(place: Place) => void} pick
 */
export function suggestNames(input, map, store, pick) {
  const list = make("div", { className: "suggestions", hidden: true });
  list.setAttribute("role", "listbox");
  input.after(list);
  let search = Promise.resolve();
  let marked = 0;

  const mark = (/** @type {number} */ at) => {
    marked = (at + list.children.length) % Math.max(1, list.children.length);
    [...list.children].forEach((option, other) => (option.ariaSelected = String(other === marked)));
  };

  /** @param {string} name */
  async function suggest(name) {
    const centre = viewOf(map).centre.join();
    // The server splits a query at each "&", even an encoded one.
    const fields = [["name", name.replaceAll("&", " ")]];
    const { places, message } = await ask(pathOf("search", store.state.vehicle, centre, fields));
    if (input.value !== name || document.activeElement !== input) return;
    const options = (places ?? []).map((place) => {
      const detail = span("length", `${place.kind}, ${formatLength(place.distance)}`);
      const option = make("div", {}, span("title", place.name), detail);
      option.setAttribute("role", "option");
      // The field must keep the focus, or the list would go before the click.
      option.onmousedown = (event) => event.preventDefault();
      option.onclick = () => {
        pick(place.location);
        input.blur();
      };
      return option;
    });
    const none = make("p", { className: "note" }, message ?? "No street or place here has that name.");
    list.replaceChildren(...(options.length > 0 ? options : [none]));
    list.hidden = false;
    mark(0);
  }

  input.addEventListener("input", () => {
    if (isName(input.value)) search = suggest(input.value);
    else list.hidden = true;
  });
  input.addEventListener("blur", () => (list.hidden = true));
  input.addEventListener("keydown", async (event) => {
    if (event.key === "Escape") list.hidden = true;
    if (!isName(input.value) || !["ArrowDown", "ArrowUp", "Enter"].includes(event.key)) return;
    event.preventDefault();
    if (event.key !== "Enter") return mark(marked + (event.key === "ArrowDown" ? 1 : -1));
    await search;
    /** @type {HTMLElement | undefined} */ (list.children[marked])?.click();
  });
}
