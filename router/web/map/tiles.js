import { pathOf } from "../trip/requests.js";
import { readTile } from "./mvt.js";

/** @import { Point } from "../leaflet.js" */

/**
 * Roads that look alike, within one tile.
 * @typedef {object} Road
 * @property {string} kind Its class, or "ferry".
 * @property {string} name
 * @property {string} ref
 * @property {string[]} labels
 * @property {boolean} isLink
 * @property {boolean} isOneway
 * @property {boolean} isAllowed
 * @property {{ dimension: string, value: number }[]} limits
 * @property {number[][]} lines From 0 to 1 across the tile.
 */

/**
 * A tile, where it lies on a canvas.
 * @typedef {{ roads: Road[], x: number, y: number, size: number }} Tile
 */

const DEEPEST_ZOOM = 15;
const KEPT_TILES = 256;

/**
 * The least recently used first.
 * @type {Map<string, Promise<Road[]>>}
 */
const cache = new Map();

/** @param {string} path */
async function fetchRoads(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`A tile came with status ${response.status}.`);
  return readTile(new Uint8Array(await response.arrayBuffer())).map(({ properties, lines }) => ({
    kind: String(properties.mode === "ferry" || properties.mode === "train" ? "ferry" : properties.class),
    name: String(properties.name ?? ""),
    ref: String(properties.ref ?? ""),
    labels: String(properties.labels ?? "")
      .split(",")
      .filter(Boolean),
    isLink: properties.is_link === true,
    isOneway: properties.oneway === true,
    isAllowed: properties.allowed !== false,
    limits: Object.keys(properties)
      .filter((key) => key.startsWith("max_"))
      .map((key) => ({ dimension: key.slice(4), value: Number(properties[key]) })),
    lines,
  }));
}

/**
 * A tile that fails is empty, and is asked for again when the map next moves.
 * @param {string} path
 */
function roadsOf(path) {
  const roads = cache.get(path) ?? fetchRoads(path).catch(() => (cache.delete(path), []));
  cache.delete(path);
  cache.set(path, roads);
  if (cache.size > KEPT_TILES) cache.delete([...cache.keys()][0]);
  return roads;
}

/**
 * @param {string} vehicle
 * @param {number} zoom Leaflet's, at which the world is 256 × 2^zoom pixels wide.
 * @param {Point} corner The top left of the canvas, in those pixels.
 * @param {Point} extent Its size.
 * @returns {Promise<Tile[]>}
 */
export function tilesUnder(vehicle, zoom, corner, extent) {
  const level = Math.max(0, Math.min(DEEPEST_ZOOM, Math.floor(zoom)));
  const count = 2 ** level;
  const size = (256 * 2 ** zoom) / count;
  const tiles = [];
  for (let row = Math.floor(corner.y / size); row < count && row * size < corner.y + extent.y; row++)
    for (let column = Math.floor(corner.x / size); column * size < corner.x + extent.x; column++) {
      const subject = `tile(${((column % count) + count) % count},${row},${level}).mvt`;
      const roads = roadsOf(pathOf("tile", vehicle, subject, [["layers", "roads"]]));
      const place = { x: column * size - corner.x, y: row * size - corner.y, size };
      tiles.push(roads.then((loaded) => ({ ...place, roads: loaded })));
    }
  return Promise.all(tiles);
}
