/** @import { Road } from "./tiles.js" */

/**
 * @typedef {object} RoadStyle
 * @property {string} kind
 * @property {string} ink Its colours in theme.css are `--INK` and `--INK-edge`.
 * @property {number} width In pixels, at zoom 15.
 * @property {number} least Its width from afar.
 * @property {number} namedFrom A zoom.
 * @property {number[]} [dash]
 */

/**
 * From the bottom up.
 * @type {RoadStyle[]}
 */
const ROAD_STYLES = [
  { kind: "ferry", ink: "water", width: 1.4, least: 1.2, namedFrom: 11, dash: [6, 5] },
  { kind: "steps", ink: "trail", width: 1.4, least: 0.6, namedFrom: 17, dash: [1.5, 1.5] },
  { kind: "path", ink: "trail", width: 0.9, least: 0.5, namedFrom: 16.5, dash: [3, 2] },
  { kind: "cycleway", ink: "cycleway", width: 1.1, least: 0.6, namedFrom: 16, dash: [5, 2] },
  { kind: "track", ink: "trail", width: 1.2, least: 0.6, namedFrom: 16, dash: [6, 3] },
  { kind: "service", ink: "street", width: 1.7, least: 0.4, namedFrom: 16 },
  { kind: "living_street", ink: "street", width: 2.8, least: 0.5, namedFrom: 15.5 },
  { kind: "residential", ink: "street", width: 3.6, least: 0.5, namedFrom: 14.75 },
  { kind: "unclassified", ink: "street", width: 4, least: 0.6, namedFrom: 14 },
  { kind: "tertiary", ink: "street", width: 5.4, least: 0.8, namedFrom: 14 },
  { kind: "secondary", ink: "main-road", width: 6.2, least: 1, namedFrom: 13.5 },
  { kind: "primary", ink: "main-road", width: 7, least: 1.3, namedFrom: 13 },
  { kind: "trunk", ink: "highway", width: 7, least: 1.5, namedFrom: 13 },
  { kind: "motorway", ink: "highway", width: 7.4, least: 1.8, namedFrom: 13 },
];

const RANKS = new Map(ROAD_STYLES.map(({ kind }, rank) => [kind, rank]));

/** @param {Road} road */
export const rankOf = (road) => RANKS.get(road.kind) ?? ROAD_STYLES.findIndex(({ dash }) => !dash);

/** @param {Road} road */
export const styleOf = (road) => ROAD_STYLES[rankOf(road)];

/**
 * @param {Road} road
 * @param {number} zoom
 */
export function widthOf(road, zoom) {
  const { width, least, dash } = styleOf(road);
  const growth = dash ? 1.2 : zoom < 15 ? 1.55 : 1.5;
  return Math.max(least, width * growth ** (zoom - 15)) * (road.isLink ? 0.6 : 1);
}
