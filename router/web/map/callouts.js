import { make, span } from "../dom.js";
import * as L from "../leaflet.js";
import { Track } from "./placement.js";
import { iconOf, latLngOf, latLngsOf } from "./view.js";

/** @import { Place, Route } from "../replies.js" */
/** @import { Pose } from "./placement.js" */

/**
 * @typedef {object} Callout
 * @property {Route} route
 * @property {string} look
 * @property {string} lead
 * @property {string} text
 * @property {() => void} [onPick]
 */

const SAMPLES = 120;
/** Pixels between two lines at which it is plain which of them a callout means. */
const CLEAR = 60;
/** Pixels between a line and its callout, as in map.css. */
const TAIL = 10;
/** @type {[string, number, number][]} */
const SIDES = [
  ["above", 0, -1],
  ["below", 0, 1],
  ["right", 1, 0],
  ["left", -1, 0],
];

/**
 * The points of a line, the best for a callout first: apart from the other lines, then near its middle.
 * @param {Pose[]} line
 * @param {Pose[]} others
 */
function bestFirst(line, others) {
  const merits = line.map(({ x, y }, at) => {
    const room = others.reduce(
      (least, other) => Math.min(least, Math.hypot(other.x - x, other.y - y)),
      CLEAR,
    );
    return { x, y, room, merit: room - (40 * Math.abs(at - SAMPLES / 2)) / SAMPLES };
  });
  return merits.sort((a, b) => b.merit - a.merit);
}

/** Speech bubbles on routes. One that finds no room is left out. */
export class Callouts {
  /** @type {Callout[]} */
  #callouts = [];
  /** @type {Place[]} */
  #stops = [];

  /** @param {L.Map} map */
  constructor(map) {
    this.map = map;
    this.markers = L.layerGroup().addTo(map);
    map.on("moveend", () => this.show(this.#callouts, this.#stops));
  }

  /**
   * @param {Callout[]} callouts The most important first.
   * @param {Place[]} stops To keep in sight.
   */
  show(callouts, stops) {
    [this.#callouts, this.#stops] = [callouts, stops];
    this.markers.clearLayers();
    const taken = stops.map((stop) => {
      const point = this.map.latLngToContainerPoint(latLngOf(stop));
      return L.bounds(point.subtract([22, 22]), point.add([22, 22]));
    });
    const lines = callouts.map(({ route }) => this.#samplesOf(route));
    callouts.forEach((callout, at) => {
      const others = lines.filter((line) => line !== lines[at]).flat();
      const spots = bestFirst(lines[at], others).filter(({ room }) => at === 0 || room > 12);
      // It covers no route if it can help it, and never the first.
      this.#place(callout, spots, taken, lines.flat()) || this.#place(callout, spots, taken, lines[0]);
    });
  }

  /** @param {Route} route */
  #samplesOf(route) {
    const points = latLngsOf(route.geometry.coordinates).map((at) => this.map.latLngToContainerPoint(at));
    const track = new Track(points.flatMap(({ x, y }) => [x, y]));
    return Array.from({ length: SAMPLES }, (_, at) => track.at(((at + 0.5) / SAMPLES) * track.length));
  }

  /**
   * @param {Callout} callout
   * @param {{ x: number, y: number }[]} spots
   * @param {L.Bounds[]} taken Gains the room that it takes.
   * @param {Pose[]} spared Points that it must not cover.
   */
  #place({ look, lead, text, onPick }, spots, taken, spared) {
    const bubble = make("div", {}, make("b", {}, lead), span("", text));
    const icon = iconOf(`callout ${look}`, bubble);
    const marker = L.marker([0, 0], { icon, keyboard: false, interactive: Boolean(onPick) }).addTo(
      this.markers,
    );
    if (onPick) marker.on("click", onPick);
    const half = L.point(bubble.offsetWidth / 2 + 4, bubble.offsetHeight / 2 + 4);
    const view = L.bounds([0, 44], this.map.getSize().subtract([0, 16]));

    for (const { x, y } of spots)
      for (const [side, right, down] of SIDES) {
        const centre = L.point(x + right * (half.x + TAIL - 4), y + down * (half.y + TAIL - 4));
        const box = L.bounds(centre.subtract(half), centre.add(half));
        if (!view.contains(box) || taken.some((other) => other.intersects(box))) continue;
        if (
          spared.some(
            (point) => Math.abs(point.x - centre.x) < half.x && Math.abs(point.y - centre.y) < half.y,
          )
        )
          continue;
        taken.push(box);
        bubble.className = side;
        marker.setLatLng(this.map.containerPointToLatLng([x, y]));
        return true;
      }
    this.markers.removeLayer(marker);
    return false;
  }
}
