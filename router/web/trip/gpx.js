import { directionsOf } from "./instructions.js";
import { stopLetter } from "./words.js";

/** @import { Place, Route, Waypoint } from "../replies.js" */

/** @param {string} text Control characters go, since XML has no way to write them. */
const escaped = (text) =>
  text.replace(/[\p{Cc}\ufffe\uffff]/gu, " ").replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/**
 * @param {string} tag
 * @param {Place} place
 * @param {string} [name]
 */
const point = (tag, [lon, lat], name) =>
  `<${tag} lat="${lat.toFixed(7)}" lon="${lon.toFixed(7)}"` +
  (name ? `><name>${escaped(name)}</name></${tag}>` : "/>");

/**
 * GPX 1.1: the stops as waypoints, the directions as a route, and the whole line as a track.
 * @param {Route} route
 * @param {Waypoint[]} waypoints
 */
export function gpxOf(route, waypoints) {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="Sidestep" xmlns="http://www.topografix.com/GPX/1/1">',
    '<metadata><copyright author="OpenStreetMap contributors">',
    "<license>https://www.openstreetmap.org/copyright</license></copyright></metadata>",
    ...waypoints.map(({ location, name }, at) => point("wpt", location, name || stopLetter(at))),
    "<rte>",
    ...directionsOf(route).map(({ line, text }) => point("rtept", line[0], text)),
    "</rte>",
    "<trk><trkseg>",
    ...route.geometry.coordinates.map((place) => point("trkpt", place)),
    "</trkseg></trk>",
    "</gpx>\n",
  ].join("\n");
}
