import { rankOf, styleOf, widthOf } from "./road_style.js";

/** @import { Easel } from "./roads.js" */
/** @import { Road, Tile } from "./tiles.js" */

/** A thinner road is a single line. */
const LEAST_CASED_WIDTH = 1.7;

/** @param {Road} road */
const isTunnel = (road) => road.labels.includes("tunnel");

/** @param {Road} road Whether its edges are dashed. */
const isBroken = (road) => isTunnel(road) || road.labels.includes("unpaved");

/**
 * @param {Tile} tile
 * @param {Road[]} roads
 */
function pathOf({ x, y, size }, roads) {
  const path = new Path2D();
  for (const line of roads.flatMap(({ lines }) => lines)) {
    path.moveTo(x + line[0] * size, y + line[1] * size);
    for (let at = 2; at < line.length; at += 2) path.lineTo(x + line[at] * size, y + line[at + 1] * size);
  }
  return path;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Path2D} path
 * @param {string} colour
 * @param {number} width
 * @param {number[]} dash
 */
function stroke(context, path, colour, width, dash = []) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.lineCap = dash.length > 0 ? "butt" : "round";
  context.setLineDash(dash);
  context.stroke(path);
}

/**
 * Clips on whole device pixels, which leaves no seam.
 * @param {Easel} easel
 * @param {(tile: Tile) => void} paint
 */
function inEachTile({ context, tiles }, paint) {
  const snap = (/** @type {number} */ at) => Math.round(at * devicePixelRatio) / devicePixelRatio;
  for (const tile of tiles) {
    const [left, top] = [snap(tile.x), snap(tile.y)];
    context.save();
    context.beginPath();
    context.rect(left, top, snap(tile.x + tile.size) - left, snap(tile.y + tile.size) - top);
    context.clip();
    paint(tile);
    context.restore();
  }
}

/**
 * Tiles hold only roads, so the land along streets is tinted to stand for the town. Painting it small and
 * enlarging it softens the edge.
 * @param {Easel} easel
 */
function paintTowns({ context, tiles, extent, zoom, theme }) {
  const reach = Math.max(7, 64 * 2 ** (zoom - 15));
  const shrink = Math.max(3, reach / 14);
  const [width, height] = [extent.x, extent.y].map((side) => Math.ceil(side / shrink) || 1);
  const small = Object.assign(document.createElement("canvas"), { width, height });
  const brush = /** @type {CanvasRenderingContext2D} */ (small.getContext("2d"));
  brush.scale(1 / shrink, 1 / shrink);
  brush.lineJoin = "round";
  for (const tile of tiles) {
    const streets = tile.roads.filter(({ kind }) => kind === "residential" || kind === "living_street");
    stroke(brush, pathOf(tile, streets), theme("town"), reach);
  }
  context.drawImage(small, 0, 0, width * shrink, height * shrink);
  // Up close its gaps would look like stains, so it spreads over everything.
  context.globalAlpha = Math.max(0, Math.min(1, zoom - 15.25));
  context.fillStyle = theme("town");
  context.fillRect(0, 0, extent.x, extent.y);
  context.globalAlpha = 1;
}

/**
 * One path for each look, from the bottom up.
 * @param {Tile} tile
 * @param {Road[]} roads
 */
function looksOf(tile, roads) {
  /** @type {Map<number, Road[]>} */
  const groups = new Map();
  for (const road of roads) {
    const order =
      1000 * Number(road.isAllowed) - 100 * Number(road.isLink) + 2 * rankOf(road) + Number(isBroken(road));
    if (!groups.get(order)?.push(road)) groups.set(order, [road]);
  }
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([, alike]) => ({ road: alike[0], path: pathOf(tile, alike) }));
}

/**
 * All edges come first, so that the roads of one level run into each other.
 * @param {Easel} easel
 * @param {ReturnType<typeof looksOf>} looks
 */
function paintLevel({ context, zoom, theme }, looks) {
  for (const isEdge of [true, false])
    for (const { road, path } of looks) {
      const { ink, dash } = styleOf(road);
      const width = widthOf(road, zoom);
      const isCased = !dash && width >= LEAST_CASED_WIDTH;
      const edge = width + (zoom < 14 ? 1.2 : 1.8);
      context.globalAlpha = road.isAllowed ? 1 : 0.55;
      if (isCased && isEdge) stroke(context, path, theme(`${ink}-edge`), edge, isBroken(road) ? [4, 3] : []);
      else if (isCased) stroke(context, path, theme(isTunnel(road) ? "land" : ink), width);
      else if (isEdge) stroke(context, path, theme(dash ? ink : `${ink}-edge`), width, dash);
    }
}

/** @param {Easel} easel */
export function paintRoads(easel) {
  paintTowns(easel);
  inEachTile(easel, (tile) => {
    paintLevel(easel, looksOf(tile, tile.roads.filter(isTunnel)));
    paintLevel(
      easel,
      looksOf(
        tile,
        tile.roads.filter((road) => !isTunnel(road)),
      ),
    );
  });
}

/**
 * Lights up the roads that have `label`.
 * @param {Easel} easel
 * @param {string} label
 * @param {string} hue
 */
export function paintLabel(easel, label, hue) {
  const { context, zoom, theme } = easel;
  const width = Math.max(1.6, Math.min(7, 2.2 * 1.35 ** (zoom - 14)));
  inEachTile(easel, (tile) => {
    const path = pathOf(
      tile,
      tile.roads.filter(({ labels }) => labels.includes(label)),
    );
    context.globalAlpha = 0.16;
    stroke(context, path, theme(hue), 3 * width + 1);
    context.globalAlpha = 1;
    stroke(context, path, theme(hue), width);
  });
}
