import { comparedLabels, optionsOf } from "./options.js";
import { ask, isochronePath, routePath } from "./requests.js";

/** @import { Reply, Route } from "../replies.js" */
/** @import { Option } from "./options.js" */
/** @import { State, Store } from "./state.js" */

/**
 * What the server last said.
 * @typedef {object} Plan
 * @property {State} asked The state that `reply` answers.
 * @property {Reply} reply
 * @property {Route} [route]
 * @property {Route} [ghost] The route without the user's rules, if it is another.
 * @property {Option[]} options
 * @property {boolean} areOptionsStale They are for earlier stops or rules.
 */

const DRAWN = { overview: "full", geometries: "geojson", annotations: "labels" };

/**
 * @param {Route | undefined} a
 * @param {Route | undefined} b
 */
export const isSameRoute = (a, b) => a?.distance === b?.distance && a?.duration === b?.duration;

/** Keeps one batch of requests in flight at most, and ends up with the replies to the latest. */
class Feed {
  /** @type {string[]} */
  #wanted = [];
  #answered = "";
  /** @type {AbortController | undefined} */
  #flight;
  /** @type {Reply[]} */
  replies = [];

  /**
   * @param {State} state
   * @param {() => void} onChange
   */
  constructor(state, onChange) {
    this.asked = this.latest = state;
    this.onChange = onChange;
  }

  get isSettled() {
    return this.#answered === this.#wanted.join(" ");
  }

  /**
   * During a drag the batch in flight may finish, or nothing would show until the hand rests.
   * @param {string[]} paths
   * @param {State} state
   */
  want(paths, state) {
    this.latest = state;
    if (paths.join(" ") === this.#wanted.join(" ")) return;
    this.#wanted = paths;
    if (!this.#flight || !state.isDragging) void this.send();
  }

  async send() {
    this.#flight?.abort();
    const flight = (this.#flight = new AbortController());
    const [paths, state] = [this.#wanted, this.latest];
    const replies = await Promise.all(paths.map((path) => ask(path, flight.signal)));
    if (flight.signal.aborted) return;
    this.#flight = undefined;
    this.#answered = paths.join(" ");
    this.asked = state;
    this.replies = replies;
    if (!this.isSettled) void this.send();
    this.onChange();
  }
}

/**
 * @param {State} state
 * @param {(label: string) => boolean} isKept
 * @returns {State}
 */
function keepingStances(state, isKept) {
  const stances = Object.entries(state.stances).filter(([label]) => isKept(label));
  return { ...state, stances: Object.fromEntries(stances) };
}

/** Asks the server about each state, and tells those who watch it of the plan. */
export class Planner {
  /** @type {((plan: Plan) => void)[]} */
  #watchers = [];
  /** @type {Option[]} */
  #options = [];

  /** @param {Store} store */
  constructor(store) {
    this.store = store;
    this.main = new Feed(store.state, () => this.#publish());
    this.comparison = new Feed(store.state, () => {
      this.#options = optionsOf(this.comparison.replies[0]?.routes ?? [], this.comparison.asked.stops);
      this.#publish();
    });
    this.plan = this.#plan();
    store.watch((state) => {
      this.main.want(this.#mainPaths(state), state);
      if (!state.isDragging) this.comparison.want(this.#comparePaths(state), state);
      this.#publish();
    });
  }

  get isBusy() {
    return !this.main.isSettled || !this.comparison.isSettled;
  }

  /** @param {(plan: Plan) => void} watcher Called now, and when the plan or the state changes. */
  watch(watcher) {
    this.#watchers.push(watcher);
    watcher(this.plan);
  }

  retry() {
    void this.main.send();
    void this.comparison.send();
  }

  /** @param {State} state */
  #mainPaths(state) {
    const { preset } = this.store;
    if (state.mode === "isochrone") return state.stops.length > 0 ? [isochronePath(state, preset)] : [];
    if (state.stops.length < 2) return [];
    const isKept = (/** @type {string} */ label) => state.stances[label] === "allow";
    const plain = routePath("route", { ...keepingStances(state, isKept), areas: [] }, preset, DRAWN);
    const chosen = routePath("route", state, preset, { ...DRAWN, instructions: !state.isDragging });
    return plain === routePath("route", state, preset, DRAWN) ? [chosen] : [chosen, plain];
  }

  /** @param {State} state */
  #comparePaths(state) {
    const { preset } = this.store;
    const labels = comparedLabels(preset);
    if (state.mode !== "route" || state.stops.length < 2 || labels.length === 0) return [];
    const open = keepingStances(state, (label) => !labels.includes(label));
    return [routePath("compare", open, preset, { ...DRAWN, labels: labels.join() })];
  }

  /** @returns {Plan} */
  #plan() {
    const [reply = {}, plain] = this.main.replies;
    const [route, ghost] = [reply.routes?.[0], plain?.routes?.[0]];
    return {
      asked: this.main.asked,
      reply,
      route,
      ghost: isSameRoute(route, ghost) ? undefined : ghost,
      options: this.#options,
      areOptionsStale: this.store.state.isDragging || !this.comparison.isSettled,
    };
  }

  #publish() {
    this.plan = this.#plan();
    for (const watcher of this.#watchers) watcher(this.plan);
  }
}
