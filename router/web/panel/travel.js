import { byId, check, onChoice } from "../dom.js";

/** @import { Store } from "../trip/state.js" */

/**
 * The time of travel, and the choice between the fastest and the shortest way.
 * @param {Store} store
 */
export function showTravel(store) {
  const [time, shortest] = ["time", "shortest"].map((id) => byId(id, HTMLInputElement));
  // The field reports each digit of a year that is being typed.
  time.onchange = () => (time.value === "" || time.value >= "1900") && store.set({ time: time.value });
  byId("clear-time").onclick = () => {
    time.value = "";
    store.set({ time: "" });
  };
  onChoice(byId("metrics"), (metric) => store.set({ isShortest: metric === "shortest" }));

  store.watch((state) => {
    if (time !== document.activeElement) time.value = state.time;
    byId("time-title").textContent = state.mode === "isochrone" && state.reverse ? "Arrive" : "Depart";
    byId("clear-time").hidden = !state.time;
    check(byId("metrics"), state.isShortest ? "shortest" : "fastest");
    shortest.disabled = !store.preset.metrics.includes("shortest");
    shortest.title = shortest.disabled ? "Not prepared here. Add shortest to the server's --metrics." : "";
  });
}
