import { byId, check, disclose, iconButton, make, onChoice, refill, span } from "../dom.js";
import { hueOf, mainLabels, rankedLabels } from "../trip/labels.js";
import { STANCES } from "../trip/state.js";
import { capitalised, spaced } from "../trip/words.js";

/** @import { Label } from "../replies.js" */
/** @import { Stance, Store } from "../trip/state.js" */

/**
 * @param {Store} store
 * @param {Label} label
 * @returns {{ row: HTMLElement, update: () => void }}
 */
function labelRow(store, { name, description, open_at_ends: isOpenAtEnds }) {
  const text = capitalised(spaced(name));
  const inputs = STANCES.map((value) => make("input", { type: "radio", name: `label-${name}`, value }));
  const group = make("div", { className: "segments", role: "radiogroup", ariaLabel: text });
  for (const input of inputs) group.append(make("label", {}, input, span("", capitalised(input.value))));
  onChoice(group, (stance) => store.setStances({ [name]: /** @type {Stance} */ (stance) }));

  const eye = iconButton("eye", `Show on the map: ${text}`, () =>
    store.set({ lit: store.state.lit === name ? "" : name }),
  );
  const exception =
    isOpenAtEnds && store.preset.avoids.includes(name) ? ". A route may begin or end there." : "";
  const caption = make("span", { className: "name", title: (description || text) + exception }, text);
  return {
    row: make(
      "div",
      { className: `label ${hueOf(store.preset, name)}` },
      span("swatch"),
      caption,
      eye,
      group,
    ),
    update() {
      check(group, store.stanceOn(name));
      eye.ariaPressed = String(store.state.lit === name);
      inputs[STANCES.indexOf("discourage")].disabled = store.state.mode === "isochrone";
    },
  };
}

/** @param {Store} store */
function showLabels(store) {
  /** @type {ReturnType<typeof labelRow>[]} */
  let rows = [];
  let builtFor = "";
  disclose(byId("show-labels"), byId("more-labels"));
  store.watch(({ vehicle, stances }) => {
    const { preset } = store;
    const main = mainLabels(preset);
    if (builtFor !== vehicle) {
      const labels = rankedLabels(preset).flatMap((name) => preset.labels.filter((one) => one.name === name));
      rows = labels.map((label) => labelRow(store, label));
      byId("main-labels").replaceChildren(...rows.slice(0, main.length).map(({ row }) => row));
      byId("more-labels").replaceChildren(...rows.slice(main.length).map(({ row }) => row));
      builtFor = vehicle;
    }
    for (const { update } of rows) update();
    const changed = Object.keys(stances).filter((label) => !main.includes(label)).length;
    byId("show-labels").textContent =
      `${rows.length - main.length} more${changed ? `, ${changed} changed` : ""}`;
    byId("show-labels").hidden = rows.length === main.length;
  });
}

/** @param {Store} store */
function showAreaList(store) {
  byId("draw-area").onclick = () => {
    store.set({ sketch: store.state.sketch ? null : [] });
    byId("map").focus();
  };
  store.watch(({ areas, sketch }) => {
    byId("draw-area").ariaPressed = String(Boolean(sketch));
    const items = areas.map((area, at) => {
      const remove = () => store.set({ areas: areas.filter((other) => other !== area) });
      return make("li", {}, `Area ${at + 1}`, iconButton("close", `Remove area ${at + 1}`, remove));
    });
    refill(byId("areas"), items);
  });
}

/** @param {Store} store */
export function showRules(store) {
  showLabels(store);
  showAreaList(store);
}
