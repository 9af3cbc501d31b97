// Writes on the map: size limits, road numbers, street names and one-way arrows, in that order of claim.

import { unitOf } from "../trip/words.js";
import { Room, Track } from "./placement.js";
import { rankOf, styleOf, widthOf } from "./road_style.js";

/** @import { Pose } from "./placement.js" */
/** @import { Easel } from "./roads.js" */
/** @import { Road } from "./tiles.js" */
/** @typedef {{ road: Road, tracks: () => Track[] }} PlacedRoad */

const SIGNS_FROM_ZOOM = 16;
const BLOCKING_SIGNS_FROM_ZOOM = 13;
const ARROWS_FROM_ZOOM = 16;
const NUMBERED_FROM_ZOOM = new Map([
  ["motorway", 7],
  ["trunk", 9],
  ["primary", 12.5],
  ["secondary", 14.5],
]);
/** How far from its road a name stands when the route has taken its place. */
const BESIDE = 15;

class NamePainter {
  /**
   * @param {Easel} easel
   * @param {Room} room
   */
  constructor({ context, zoom, theme }, room) {
    this.context = context;
    this.zoom = zoom;
    this.room = room;
    const [font, text, halo, water, edge] = ["font", "map-text", "land", "water-text", "street-edge"].map(
      theme,
    );
    this.theme = { font, text, halo, water, edge, paper: theme("paper"), danger: theme("danger") };
    context.textAlign = "center";
    context.textBaseline = "middle";
  }

  /**
   * @param {Pose} pose
   * @param {(context: CanvasRenderingContext2D) => void} paint About the origin.
   */
  at({ x, y, angle }, paint) {
    this.context.save();
    this.context.translate(x, y);
    this.context.rotate(angle);
    paint(this.context);
    this.context.restore();
  }

  /**
   * Upright text in a frame, on the road.
   * @param {PlacedRoad} placed
   * @param {string} text
   * @param {{ edge: string, thickness: number, radius: number, key: string, apart: number, least: number }} look
   */
  plate({ tracks }, text, { edge, thickness, radius, key, apart, least }) {
    this.context.font = `600 10px ${this.theme.font}`;
    const width = this.context.measureText(text).width + 6 + radius;
    for (const track of tracks())
      for (const station of track.stations(least, 40)) {
        const pose = { ...track.at(station), angle: 0 };
        if (!this.room.claim(pose, width + 12, 27, key, apart)) continue;
        this.at(pose, (context) => {
          context.beginPath();
          context.roundRect(-width / 2, -8.5, width, 17, radius);
          Object.assign(context, { fillStyle: this.theme.paper, strokeStyle: edge, lineWidth: thickness });
          context.fill();
          context.stroke();
          context.fillStyle = this.theme.text;
          context.fillText(text, 0, 0.5);
        });
      }
  }

  /**
   * A limit that stops this vehicle shows from further away.
   * @param {PlacedRoad} placed
   * @param {Record<string, number>} size
   */
  sign(placed, size) {
    const { limits, kind } = placed.road;
    const blocking = limits.find(({ dimension, value }) => value < size[dimension]);
    const limit = blocking ?? limits[0];
    const isMinor = kind === "service" || styleOf(placed.road).dash;
    if (!limit || this.zoom < (blocking ? BLOCKING_SIGNS_FROM_ZOOM : SIGNS_FROM_ZOOM) + (isMinor ? 2 : 0))
      return;
    const mark = { height: "↕ ", width: "↔ " }[limit.dimension] ?? "";
    const text = `${mark}${Number(limit.value.toFixed(2))} ${unitOf(limit.dimension)}`;
    this.plate(placed, text, {
      edge: this.theme.danger,
      thickness: 1.8,
      radius: 8,
      key: text,
      apart: 320,
      least: 0,
    });
  }

  /** @param {PlacedRoad} placed */
  number(placed) {
    const { ref, kind, isLink } = placed.road;
    const [text] = ref.split(";");
    if (text && text.length < 9 && !isLink && this.zoom >= (NUMBERED_FROM_ZOOM.get(kind) ?? Infinity))
      this.plate(placed, text, {
        edge: this.theme.edge,
        thickness: 1,
        radius: 3,
        key: "number",
        apart: 190,
        least: 36,
      });
  }

  /** @param {PlacedRoad} placed */
  name({ road, tracks }) {
    if (!road.name || road.isLink || this.zoom < styleOf(road).namedFrom) return;
    const height = Math.max(10, Math.min(13, this.zoom - 5));
    const isFerry = road.kind === "ferry";
    this.context.font = `${isFerry ? "italic " : ""}500 ${height}px ${this.theme.font}`;
    const { width } = this.context.measureText(road.name);
    for (const aside of isFerry ? [BESIDE] : [0, BESIDE])
      for (const track of tracks())
        for (const station of track.stations(width, 30)) {
          const pose = track.straightAt(station, width);
          if (!pose) continue;
          pose.x += aside * Math.sin(pose.angle);
          pose.y -= aside * Math.cos(pose.angle);
          if (aside > 0 && !isFerry && !this.room.isReservedAt(track.at(station))) continue;
          if (!this.room.claim(pose, width + 14, height + 4, road.name, 340)) continue;
          this.at(pose, (context) => {
            const fillStyle = isFerry ? this.theme.water : this.theme.text;
            Object.assign(context, { fillStyle, strokeStyle: this.theme.halo, lineWidth: 3 });
            context.strokeText(road.name, 0, 0.5);
            context.fillText(road.name, 0, 0.5);
          });
        }
  }

  /** @param {PlacedRoad} placed */
  arrows({ road, tracks }) {
    if (!road.isOneway || this.zoom < ARROWS_FROM_ZOOM || widthOf(road, this.zoom) < 5) return;
    const arrow = new Path2D("M-4.5 0h9M2 -2.2L4.5 0L2 2.2");
    for (const track of tracks())
      for (const station of track.stations(36, 130)) {
        const pose = track.at(station);
        if (!this.room.claim(pose, 14, 6, "", 0)) continue;
        this.at(pose, (context) => {
          Object.assign(context, { strokeStyle: this.theme.text, lineWidth: 1.1, globalAlpha: 0.55 });
          context.stroke(arrow);
        });
      }
  }
}

/**
 * @param {Easel} easel
 * @param {number[][]} routes Lines on the canvas, which stay clear.
 * @param {Record<string, number>} size The vehicle's.
 */
export function paintNames(easel, routes, size) {
  const room = new Room(easel.extent);
  for (const line of routes) room.reserve(line);
  const painter = new NamePainter(easel, room);
  const roads = easel.tiles
    .flatMap((tile) => {
      /** @type {(share: number, at: number) => number} */
      const toCanvas = (share, at) => share * tile.size + (at % 2 ? tile.y : tile.x);
      return tile.roads.map((road) => ({
        road,
        tracks: () => road.lines.map((l) => new Track(l.map(toCanvas))),
      }));
    })
    .sort((a, b) => rankOf(b.road) - rankOf(a.road));
  for (const road of roads) painter.sign(road, size);
  for (const road of roads) painter.number(road);
  for (const road of roads) painter.name(road);
  for (const road of roads) painter.arrows(road);
}
