/** @import { Info, Place } from "../replies.js" */

/** @typedef {"allow" | "discourage" | "avoid"} Stance */

/**
 * All that the user has chosen. It is never changed, only replaced.
 * @typedef {object} State
 * @property {"route" | "isochrone"} mode
 * @property {string} vehicle
 * @property {Place[]} stops
 * @property {boolean} isExample The page chose the stops, and the first click replaces them.
 * @property {Record<string, Stance>} stances By label, where they differ from the vehicle's own.
 * @property {Record<string, number>} size By dimension, likewise.
 * @property {Place[][]} areas
 * @property {string} time Local, such as "2027-03-01T08:30", or "" for any time.
 * @property {boolean} isShortest
 * @property {string} lit The label whose roads are lit up, or "".
 * @property {number} minutes
 * @property {boolean} reverse
 * @property {Place[] | null} sketch The corners so far of an area that is being drawn.
 * @property {boolean} isDragging More changes follow at once.
 */

/** @type {Stance[]} */
export const STANCES = ["allow", "discourage", "avoid"];

/**
 * The vehicles of all datasets, each with the labels and bounds of the first dataset that has it.
 * @param {Info} info
 */
export const fleetOf = (info) =>
  info.datasets
    .flatMap(({ vehicles, ...dataset }) => vehicles.map((one) => ({ ...dataset, ...one })))
    .filter((one, at, all) => all.findIndex(({ name }) => name === one.name) === at);

/** @typedef {ReturnType<typeof fleetOf>[number]} Preset */

/**
 * @param {Preset} preset
 * @returns {State}
 */
export const blankState = (preset) => ({
  mode: "route",
  vehicle: preset.name,
  stops: [],
  isExample: false,
  stances: {},
  size: {},
  areas: [],
  time: "",
  isShortest: false,
  lit: "",
  minutes: 9,
  reverse: false,
  sketch: null,
  isDragging: false,
});

/**
 * @param {Preset} preset
 * @param {string} label
 * @returns {Stance}
 */
function defaultStance(preset, label) {
  if (preset.avoids.includes(label)) return "avoid";
  return Object.hasOwn(preset.discourages, label) ? "discourage" : "allow";
}

/** Holds the state, and tells those who watch it of each change. */
export class Store {
  /** @type {((state: State) => void)[]} */
  #watchers = [];

  /** @param {Preset[]} fleet */
  constructor(fleet) {
    this.fleet = fleet;
    this.state = blankState(fleet[0]);
  }

  get preset() {
    return this.fleet.find(({ name }) => name === this.state.vehicle) ?? this.fleet[0];
  }

  /** The stops that the mode uses. An isochrone keeps the others for later. */
  get stops() {
    return this.state.stops.slice(0, this.state.mode === "route" ? undefined : 1);
  }

  /** @param {(state: State) => void} watcher Called now too. */
  watch(watcher) {
    this.#watchers.push(watcher);
    watcher(this.state);
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    this.state = { ...this.state, ...changes };
    for (const watcher of this.#watchers) watcher(this.state);
  }

  /** @param {string} label */
  stanceOn(label) {
    return this.state.stances[label] ?? defaultStance(this.preset, label);
  }

  /**
   * @param {Record<string, Stance>} stances
   * @param {Partial<State>} [changes] To make in the same step.
   */
  setStances(stances, changes) {
    const kept = Object.entries({ ...this.state.stances, ...stances }).filter(
      ([label, stance]) => !(label in stances) || stance !== defaultStance(this.preset, label),
    );
    this.set({ stances: Object.fromEntries(kept), ...changes });
  }

  /**
   * What the user avoids goes along to the new vehicle. Nothing that could send it where it may not go does.
   * @param {Preset} preset
   */
  setVehicle(preset) {
    const has = (/** @type {string} */ label) => preset.labels.some(({ name }) => name === label);
    const kept = Object.entries(this.state.stances).filter(
      ([label, stance]) => has(label) && stance !== "allow" && !preset.avoids.includes(label),
    );
    const lit = has(this.state.lit) ? this.state.lit : "";
    const isShortest = this.state.isShortest && preset.metrics.includes("shortest");
    this.set({ vehicle: preset.name, stances: Object.fromEntries(kept), size: {}, lit, isShortest });
  }

  /**
   * Replaces `count` stops from `at` on with `places`.
   * @param {number} at
   * @param {number} count
   * @param {Place[]} places
   */
  spliceStops(at, count, places, isDragging = false) {
    const stops = [...this.state.stops];
    stops.splice(at, count, ...places);
    this.set({ stops, isExample: false, isDragging });
  }
}
