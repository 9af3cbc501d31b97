import { byId, make } from "../dom.js";
import { gpxOf } from "../trip/gpx.js";
import { ask, isochronePath, routePath } from "../trip/requests.js";
import { warn } from "./hint.js";

/** @import { Planner } from "../trip/planner.js" */
/** @import { Store } from "../trip/state.js" */

/**
 * @param {string} download The file's name.
 * @param {string} type
 * @param {string} text
 */
function save(download, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  make("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A page that comes over plain HTTP from another machine has no `clipboard`, only the older command.
 * @param {HTMLElement} element
 */
async function copyTextOf(element) {
  try {
    await navigator.clipboard.writeText(element.textContent ?? "");
    return true;
  } catch {
    getSelection()?.selectAllChildren(element);
    return document.execCommand("copy");
  }
}

/**
 * @param {Store} store
 * @param {Planner} planner
 */
export function offerExports(store, planner) {
  const [command, copyText] = [byId("command"), byId("copy-text")];
  const invitation = copyText.textContent;
  const path = () =>
    store.state.mode === "route"
      ? routePath("route", store.state, store.preset, { overview: "full" }, ".geojson")
      : isochronePath(store.state, store.preset);

  byId("copy-curl").onclick = async () => {
    command.textContent = `curl '${new URL(path(), location.href).href.replaceAll("'", "%27")}'`;
    command.hidden = false;
    if (await copyTextOf(command)) copyText.textContent = "Copied";
  };
  byId("save-geojson").onclick = async () => {
    const reply = await ask(path());
    if (reply.message) warn(`Nothing was saved. ${reply.message}`);
    else save(`${store.state.mode}.geojson`, "application/geo+json", JSON.stringify(reply));
  };
  byId("save-gpx").onclick = () => {
    const { route, reply } = planner.plan;
    if (route) save("route.gpx", "application/gpx+xml", gpxOf(route, reply.waypoints ?? []));
  };

  store.watch(() => {
    command.hidden = true;
    copyText.textContent = invitation;
  });
  planner.watch(({ route, reply }) => (byId("export").hidden = !route && !reply.features));
}
