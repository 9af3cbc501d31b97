import { byId, make, refill, span } from "../dom.js";
import { reveal } from "../map/view.js";
import { hueOf } from "../trip/labels.js";
import { pickOption } from "../trip/options.js";
import { isSameRoute } from "../trip/planner.js";
import { formatDelay, formatLength, formatTime, optionTitle, spaced } from "../trip/words.js";
import { labelsMet } from "./summary.js";

/** @import { Map } from "../leaflet.js" */
/** @import { Spotlight } from "../map/routes.js" */
/** @import { Place } from "../replies.js" */
/** @import { Planner } from "../trip/planner.js" */
/** @import { Store } from "../trip/state.js" */

/**
 * A row that marks its line on the map while it is pointed at.
 * @param {Spotlight} spotlight
 * @param {Place[]} line
 * @param {Partial<HTMLButtonElement>} properties
 * @param {...(Node | string)} children
 */
export function lineRow(spotlight, line, properties, ...children) {
  const button = make("button", properties, ...children);
  button.onpointermove = () => spotlight(line);
  button.onfocus = () => button.matches(":focus-visible") && spotlight(line);
  button.onpointerleave = button.onblur = () => spotlight();
  return make("li", {}, button);
}

/**
 * The routes of `compare`, as a list to pick from.
 * @param {Map} map
 * @param {Store} store
 * @param {Planner} planner
 * @param {Spotlight} spotlight
 */
export function showOptions(map, store, planner, spotlight) {
  planner.watch(({ options, route: chosen, areOptionsStale }) => {
    byId("options").hidden = options.length < 2;
    byId("options").ariaBusy = String(areOptionsStale);
    if (areOptionsStale) return;
    const rows = options.map((option) => {
      const { route, delay } = option;
      const line = route.geometry.coordinates;
      const onclick = () => {
        pickOption(store, option);
        reveal(map, line);
      };
      const swatches = labelsMet(store, route).map((label) =>
        make("span", { className: `swatch ${hueOf(store.preset, label)}`, title: spaced(label) }),
      );
      return lineRow(
        spotlight,
        line,
        { onclick, ariaPressed: String(isSameRoute(route, chosen)) },
        span("title", optionTitle(option)),
        span("swatches", ...swatches),
        span("length", formatLength(route.distance)),
        span("time", delay > 0 ? formatDelay(delay) : formatTime(route.duration)),
      );
    });
    refill(byId("option-list"), rows);
  });
}
