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

/**
 * The points of a line, the best for a callout first: apart from the other lines, then near its middle.
 * @param {Pose[]} line
 * @param {Pose[]} others
 */
function bestFirst(line, others) {
  const merits = line.map(({ x, y, angle }, at) => {
    const room = others.reduce((least, other) => Math.min(least, Math.hypot(other.x - x, other.y - y)), CLEAR);
    return { x, y, room, merit: room + 12 * Math.abs(Math.cos(angle)) - (40 * Math.abs(at - SAMPLES / 2)) / SAMPLES };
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
      // The chosen route needs no pointing out, and must not be hidden by the others' callouts.
      const spots = bestFirst(lines[at], others).filter(({ room }) => at === 0 || room > 12);
      this.#place(callout, spots, taken, at === 0 ? others : lines[0]);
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
    const marker = L.marker([0, 0], { icon, keyboard: false, interactive: Boolean(onPick) }).addTo(this.markers);
    if (onPick) marker.on("click", onPick);
    const half = L.point(bubble.offsetWidth / 2 + 4, bubble.offsetHeight / 2 + 4);
    const view = L.bounds([0, 48], this.map.getSize().subtract([0, 16]));

    for (const { x, y } of spots)
      for (const side of [-1, 1]) {
        const centre = L.point(x, y + side * (half.y + TAIL - 4));
        const box = L.bounds(centre.subtract(half), centre.add(half));
        if (!view.contains(box) || taken.some((other) => other.intersects(box))) continue;
        if (spared.some((point) => box.contains([point.x, point.y]))) continue;
        taken.push(box);
        bubble.className = side < 0 ? "above" : "below";
        marker.setLatLng(this.map.containerPointToLatLng([x, y]));
        return;
      }
    this.markers.removeLayer(marker);
  }
}
