// The line over the map that says what to do next.

import { byId } from "../dom.js";
import { finishArea } from "../map/areas.js";

/** @import { State, Store } from "../trip/state.js" */

/** Stays until the user next changes something. */
let warning = "";

/** @param {State} state */
function hintFor({ sketch, isExample, stops, mode }) {
  const click = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
  if (sketch) return sketch.length < 2 ? `${click} the corners of the area` : "Add corners, or finish";
  if (isExample) return `An example. ${click} the map to start your own.`;
  if (stops.length === 0) return `${click} where you start`;
  return stops.length === 1 && mode === "route" ? `Now ${click.toLowerCase()} where you are going` : "";
}

/** @param {string} text */
function say(text) {
  byId("hint").hidden = !text;
  byId("hint").classList.toggle("warning", Boolean(warning));
  if (byId("hint-text").textContent !== text) byId("hint-text").textContent = text;
}

/** @param {string} text */
export const warn = (text) => say((warning = text));

/** @param {Store} store */
export function showHint(store) {
  const [finish, cancel] = ["finish-area", "cancel-area"].map((id) => byId(id, HTMLButtonElement));
  finish.onclick = () => finishArea(store);
  cancel.onclick = () => store.set({ sketch: null });
  addEventListener("keydown", ({ key }) => key === "Escape" && store.state.sketch && cancel.click());

  const first = store.state;
  store.watch((state) => {
    if (state !== first) warning = "";
    if (!state.sketch && byId("hint").contains(document.activeElement)) byId("map").focus();
    say(warning || hintFor(state));
    finish.hidden = cancel.hidden = !state.sketch;
    finish.disabled = (state.sketch?.length ?? 0) < 2;
  });
}
