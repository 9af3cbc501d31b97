// The base map. It is painted for the whole view at once, not tile by tile, so that it is crisp at any zoom
// and names can keep clear of each other across the seams.

import * as L from "../leaflet.js";
import { hueOf } from "../trip/labels.js";
import { paintNames } from "./name_painter.js";
import { paintLabel, paintRoads } from "./road_painter.js";
import { castOf } from "./routes.js";
import { tilesUnder } from "./tiles.js";
import { latLngsOf } from "./view.js";

/** @import { Planner } from "../trip/planner.js" */
/** @import { Store } from "../trip/state.js" */
/** @import { Tile } from "./tiles.js" */

/**
 * What is to be painted: the view and a margin round it.
 * @typedef {{ zoom: number, corner: L.Point, extent: L.Point, tiles: Tile[] }} Scene
 */

/**
 * @typedef {Scene & { context: CanvasRenderingContext2D, theme: (property: string) => string }} Easel
 */

const MARGIN = 160;

/** A canvas that moves and scales with the map until it is painted again. */
class Sheet {
  canvas = document.createElement("canvas");

  /**
   * @param {L.Map} map
   * @param {string} pane
   */
  constructor(map, pane) {
    this.map = map;
    // This overlay takes any element.
    const element = /** @type {SVGElement} */ (/** @type {Element} */ (this.canvas));
    this.overlay = L.svgOverlay(element, map.getBounds(), { pane }).addTo(map);
  }

  /**
   * @param {Scene} scene
   * @returns {Easel}
   */
  clear(scene) {
    const { zoom, corner, extent } = scene;
    this.overlay.setBounds(
      L.latLngBounds([corner, corner.add(extent)].map((at) => this.map.unproject(at, zoom))),
    );
    this.canvas.width = Math.round(extent.x * devicePixelRatio);
    this.canvas.height = Math.round(extent.y * devicePixelRatio);
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = context.lineCap = "round";
    const style = getComputedStyle(document.documentElement);
    return { ...scene, context, theme: (property) => style.getPropertyValue(`--${property}`) };
  }
}

/**
 * @param {L.Map} map
 * @param {string} vehicle
 * @returns {Promise<Scene>}
 */
async function sceneOf(map, vehicle) {
  const zoom = map.getZoom();
  const corner = map.getPixelBounds().getTopLeft().subtract([MARGIN, MARGIN]).round();
  const end = corner.add(map.getSize()).add([2 * MARGIN, 2 * MARGIN]);
  [corner.y, end.y] = [corner.y, end.y].map((y) => Math.max(0, Math.min(y, Math.floor(256 * 2 ** zoom))));
  const extent = end.subtract(corner);
  return { zoom, corner, extent, tiles: await tilesUnder(vehicle, zoom, corner, extent) };
}

/**
 * A line round and across each stop and callout, in the pixels of `canvas`.
 * @param {L.Map} map
 * @param {HTMLCanvasElement} canvas
 */
function outlinesOver(map, canvas) {
  const origin = canvas.getBoundingClientRect();
  return [...map.getContainer().querySelectorAll(".stop, .callout div")].map((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    const [left, top] = [x - origin.x, y - origin.y];
    const [right, bottom] = [left + width, top + height];
    return [left, top, right, top, right, bottom, left, bottom, left, top, right, bottom];
  });
}

/**
 * @param {L.Map} map
 * @param {Store} store
 * @param {Planner} planner
 * @param {boolean} hasBackground Then only the lit roads are painted.
 */
export function showRoads(map, store, planner, hasBackground) {
  const [roads, names] = [new Sheet(map, "roads"), new Sheet(map, "names")];
  /** @type {Scene | undefined} */
  let scene;
  let turn = 0;
  let centre = map.getCenter();
  let isZooming = false;

  function rename() {
    if (!scene || hasBackground || isZooming) return;
    const { zoom, corner } = scene;
    const lines = castOf(store, planner.plan).map(({ route }) =>
      latLngsOf(route.geometry.coordinates)
        .map((at) => map.project(at, zoom).subtract(corner))
        .flatMap(({ x, y }) => [x, y]),
    );
    paintNames(names.clear(scene), [...lines, ...outlinesOver(map, names.canvas)], {
      ...store.preset.size,
      ...store.state.size,
    });
  }

  async function repaint() {
    const mine = ++turn;
    centre = map.getCenter();
    map.getContainer().ariaBusy = "true";
    const next = await sceneOf(map, store.state.vehicle);
    if (mine !== turn || isZooming) return;
    const easel = roads.clear((scene = next));
    const { lit } = store.state;
    if (!hasBackground) paintRoads(easel);
    if (lit) paintLabel(easel, lit, hueOf(store.preset, lit));
    rename();
    map.getContainer().ariaBusy = "false";
  }

  map.on("zoomstart", () => (isZooming = true));
  map.on("zoomend", () => (isZooming = false));
  map.on("moveend", repaint);
  map.on("drag", () => map.project(centre).distanceTo(map.project(map.getCenter())) > MARGIN && repaint());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);

  let painted = "";
  store.watch(({ vehicle, lit }) => {
    if (painted !== `${vehicle} ${lit}`) void repaint();
    painted = `${vehicle} ${lit}`;
  });
  planner.watch(() => planner.isBusy || store.state.isDragging || rename());
}
