// The state as the part of the address after "#", in the words of the API.

import { formatPlaces, queryOf } from "./requests.js";
import { blankState, STANCES } from "./state.js";

/** @import { Place } from "../replies.js" */
/** @import { Preset, State } from "./state.js" */
/** @typedef {{ zoom: number, centre: Place }} View */

/**
 * Reads `lon,lat;lon,lat…`, however it is spaced. Nothing if any of it is no place on Earth.
 * @param {string | null} text
 * @returns {Place[]}
 */
export function parsePlaces(text) {
  const words = (text ?? "").replaceAll("−", "-").split(/[\s,;()[\]]+/);
  const numbers = words.filter(Boolean).map(Number);
  /** @type {Place[]} */
  const places = [];
  for (let at = 0; at < numbers.length; at += 2) places.push([numbers[at], numbers[at + 1]]);
  return places.every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90) ? places : [];
}

/**
 * @param {State} state
 * @param {View} view
 */
export function writeAddress(state, { zoom, centre }) {
  const labels = Object.keys(state.stances);
  const isIsochrone = state.mode === "isochrone";
  return `#${queryOf([
    ["mode", isIsochrone && state.mode],
    ["vehicle", state.vehicle],
    ["stops", formatPlaces(state.stops)],
    ["example", state.isExample],
    ...STANCES.map((stance) => [stance, labels.filter((label) => state.stances[label] === stance).join()]),
    ...Object.entries(state.size),
    ...state.areas.map((area) => ["avoid_area", area.join()]),
    ["depart_at", state.time],
    ["metric", state.isShortest && "shortest"],
    ["minutes", isIsochrone && state.minutes],
    ["reverse", isIsochrone && state.reverse],
    ["show", state.lit],
    ["map", `${zoom}/${centre}`],
  ])}`;
}

/**
 * @param {string} hash
 * @param {Preset[]} fleet
 * @returns {{ state: State, view?: View, ignored: string[] }} `ignored` has what this server cannot honour.
 */
export function readAddress(hash, fleet) {
  const fields = new URLSearchParams(hash.slice(1));
  const wanted = fields.get("vehicle")?.toLowerCase();
  const known = fleet.find(({ name, aliases }) => [name, ...aliases].some((n) => n.toLowerCase() === wanted));
  const preset = known ?? fleet[0];
  const state = blankState(preset);
  const ignored = wanted && !known ? [`vehicle=${wanted}`] : [];

  for (const [key, text] of fields) {
    const stance = STANCES.find((one) => one === key);
    for (const value of stance ? text.split(",") : [text])
      if (value && !readField(state, preset, key, value.trim())) ignored.push(`${key}=${value}`);
  }
  const [zoom, place] = (fields.get("map") ?? "").split("/");
  const [centre] = parsePlaces(place);
  return { state, ignored, view: centre && Number(zoom) >= 0 ? { zoom: Number(zoom), centre } : undefined };
}

/**
 * @param {State} state
 * @param {Preset} preset
 * @param {string} key
 * @param {string} value
 * @returns {boolean} Whether it was understood.
 */
function readField(state, preset, key, value) {
  const label = preset.labels.find(({ name }) => name.toLowerCase() === value.toLowerCase())?.name;
  const stance = STANCES.find((one) => one === key);
  const number = Number.isFinite(Number(value)) ? Number(value) : -1;
  const places = parsePlaces(value);

  if (stance && label) state.stances[label] = stance;
  else if (key === "show" && label) state.lit = label;
  else if (key === "mode" && (value === "route" || value === "isochrone")) state.mode = value;
  else if (key === "stops" && places.length > 0) state.stops = places;
  else if (key === "avoid_area" && places.length > 1) state.areas.push(ringOf(places));
  else if (key === "minutes" && number > 0) state.minutes = number;
  else if (key === "depart_at" && /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/.test(value)) state.time = value;
  else if (key === "metric" && value === "shortest" && preset.metrics.includes(value))
    state.isShortest = true;
  else if (key === "reverse") state.reverse = value === "true";
  else if (key === "example") state.isExample = value === "true";
  else if (Object.hasOwn(preset.size, key) && number >= 0) state.size[key] = number;
  else return key === "vehicle" || key === "map";
  return true;
}

/**
 * Two corners make a box.
 * @param {Place[]} corners
 * @returns {Place[]}
 */
export function ringOf(corners) {
  const [a, b] = corners;
  return corners.length === 2 ? [a, [b[0], a[1]], b, [a[0], b[1]]] : corners;
}
