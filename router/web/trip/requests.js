// The requests that a state stands for. Paths are relative, so the page also works below a proxy's prefix.

/** @import { Place, Reply } from "../replies.js" */
/** @import { Preset, Stance, State } from "./state.js" */
/** @typedef {(string | number | boolean)[][]} Fields Names and values. "" and false are left out. */

export const UNREACHABLE = "Unreachable";

/** @param {string | number | boolean} value Made safe in a URL, and between a shell's single quotes. */
const encode = (value) =>
  encodeURIComponent(value)
    .replace(/%2C|%3A|%3B|%2F/g, decodeURIComponent)
    .replaceAll("'", "%27");

/** @param {Fields} fields */
export const queryOf = (fields) =>
  fields
    .filter(([, value]) => value !== "" && value !== false)
    .map((field) => field.map(encode).join("="))
    .join("&");

/** @param {Place[]} places */
export const formatPlaces = (places) => places.join(";");

/**
 * @param {string} service
 * @param {string} vehicle
 * @param {string} subject
 * @param {Fields} fields
 */
export function pathOf(service, vehicle, subject, fields) {
  const query = queryOf(fields);
  return `${service}/v1/${encode(vehicle)}/${subject}${query && "?"}${query}`;
}

/**
 * @param {State} state
 * @param {Preset} preset
 * @returns {Fields}
 */
function ruleFields({ stances, size, areas, mode, time, reverse, isShortest }, preset) {
  const labels = (/** @type {Stance} */ stance) => Object.keys(stances).filter((l) => stances[l] === stance);
  const discouraged = mode === "route" ? labels("discourage") : [];
  // A label that the vehicle avoids must be lifted before it can be merely discouraged.
  const allowed = [...labels("allow"), ...discouraged.filter((label) => preset.avoids.includes(label))];
  // A preset may be shortest by default, so the other choice must be named too.
  const needsFastest = preset.metric === "shortest" && preset.metrics.length > 1;
  const metric = isShortest ? "shortest" : needsFastest && "fastest";
  return [
    ["avoid", labels("avoid").join()],
    ["discourage", discouraged.join()],
    ["allow", allowed.join()],
    ...Object.entries(size),
    [mode === "isochrone" && reverse ? "arrive_by" : "depart_at", time],
    ["metric", mode === "route" && metric],
    ...(mode === "route" ? areas.map((area) => ["avoid_area", area.join()]) : []),
  ];
}

/**
 * @param {string} service
 * @param {State} state
 * @param {Preset} preset
 * @param {Record<string, string | boolean>} options
 */
export function routePath(service, state, preset, options, suffix = "") {
  const fields = [...ruleFields(state, preset), ...Object.entries(options)];
  return pathOf(service, state.vehicle, formatPlaces(state.stops) + suffix, fields);
}

/**
 * Three rings, up to the state's minutes.
 * @param {State} state
 * @param {Preset} preset
 */
export function isochronePath(state, preset) {
  const minutes = [1, 2, 3].map((ring) => Number(((state.minutes * ring) / 3).toPrecision(3))).join();
  const start = { ...state, stops: state.stops.slice(0, 1) };
  return routePath("isochrone", start, preset, { minutes, reverse: state.reverse });
}

/**
 * Never fails: trouble on the way becomes a refusal too.
 * @param {string} path
 * @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
export async function ask(path, signal) {
  try {
    const response = await fetch(path, { signal });
    const reply = await response.json();
    return response.status < 500 ? reply : { ...reply, code: UNREACHABLE };
  } catch {
    return { code: UNREACHABLE, message: "Check that it is running." };
  }
}
