import { byId, make } from "../dom.js";
import * as L from "../leaflet.js";

/** @import { Config, Dataset, Info, Place } from "../replies.js" */
/** @import { View } from "../trip/address.js" */

/** From the bottom up, between Leaflet's tiles and its markers. */
const PANES = ["roads", "areas", "routes", "spotlight", "names"];

/** @param {Place} place */
export const latLngOf = ([lon, lat]) => L.latLng(lat, lon);

/**
 * A line goes on past the 180th meridian, not back round the world.
 * @param {Place[]} places
 */
export function latLngsOf(places) {
  let last = places[0]?.[0];
  return places.map(([lon, lat]) => L.latLng(lat, (last = lon + 360 * Math.round((last - lon) / 360))));
}

/**
 * To about a metre, which keeps addresses short.
 * @param {L.LatLng} latLng
 * @returns {Place}
 */
export function placeOf(latLng) {
  const { lng, lat } = latLng.wrap();
  return [Number(lng.toFixed(5)), Number(lat.toFixed(5))];
}

/**
 * An icon that its class sizes and places.
 * @param {string} className
 * @param {HTMLElement} [content]
 */
export const iconOf = (className, content) => L.divIcon({ className, html: content, iconSize: undefined });

/**
 * @param {L.Map} map
 * @returns {View}
 */
export const viewOf = (map) => ({ zoom: Number(map.getZoom().toFixed(2)), centre: placeOf(map.getCenter()) });

/**
 * @param {L.Map} map
 * @param {View} view
 */
export const setView = (map, { zoom, centre }) => map.setView(latLngOf(centre), zoom, { animate: false });

/**
 * @param {L.Map} map
 * @param {Place[]} places
 */
export function frame(map, places) {
  const margin = Math.min(map.getSize().x, map.getSize().y) / 7;
  map.fitBounds(L.latLngBounds(latLngsOf(places)), {
    paddingTopLeft: [margin, margin + 10],
    paddingBottomRight: [margin, margin],
    maxZoom: 17,
    animate: false,
  });
}

/**
 * @param {Pick<Dataset, "bounds">} dataset
 * @returns {Place[]}
 */
export const cornersOf = ({ bounds: [west, south, east, north] }) => [
  [west, south],
  [east, north],
];

/**
 * Moves the map only if some of `places` are out of sight.
 * @param {L.Map} map
 * @param {Place[]} places
 */
export function reveal(map, places) {
  if (!map.getBounds().contains(L.latLngBounds(latLngsOf(places)))) frame(map, places);
}

/**
 * @param {Info} info
 * @param {Config} config
 */
export function createMap(info, config) {
  const moves = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const map = L.map(byId("map"), {
    minZoom: 1,
    maxZoom: 20,
    zoomSnap: 0.25,
    zoomControl: false,
    attributionControl: false,
    doubleClickZoom: false,
    // Leaflet's own taps would come on top of the browser's.
    tap: false,
    zoomAnimation: moves,
    inertia: moves,
  });
  PANES.forEach((name, at) => (map.createPane(name).style.zIndex = String(300 + at)));
  new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());

  // Leaflet takes credits as markup.
  const credits = L.control.attribution({ prefix: false }).addTo(map);
  const link = make("a", { href: info.attribution_url, target: "_blank", rel: "noopener" }, info.attribution);
  credits.addAttribution(link.outerHTML);
  if (config.background_attribution)
    credits.addAttribution(make("span", {}, config.background_attribution).outerHTML);
  if (config.background_tiles)
    L.tileLayer(config.background_tiles, { maxZoom: 20, maxNativeZoom: 18 }).addTo(map);
  L.control.zoom({ position: "bottomright" }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  return map;
}
