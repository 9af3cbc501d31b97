import { byId, check, onChoice } from "../dom.js";

/** @import { Store } from "../trip/state.js" */

/**
 * The switch between route and isochrone, the isochrone's own controls, and the panel's size on a phone.
 * @param {Store} store
 */
export function showModes(store) {
  const [modes, directions, grip] = ["modes", "directions", "grip"].map((id) => byId(id));
  const minutes = byId("minutes", HTMLInputElement);
  onChoice(modes, (mode) => store.set({ mode: mode === "isochrone" ? mode : "route", sketch: null }));
  onChoice(directions, (direction) => store.set({ reverse: direction === "to" }));
  minutes.oninput = () => store.set({ minutes: minutes.valueAsNumber, isDragging: true });
  minutes.onchange = minutes.onpointerup = () => store.set({ isDragging: false });
  grip.onclick = () => (grip.ariaExpanded = String(grip.ariaExpanded !== "true"));

  store.watch((state) => {
    document.body.className = state.mode;
    check(modes, state.mode);
    check(directions, state.reverse ? "to" : "from");
    minutes.valueAsNumber = state.minutes;
    if (state.sketch) grip.ariaExpanded = "false";
  });
}
