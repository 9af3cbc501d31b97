import { byId, make, refill, span } from "../dom.js";
import { hueOf, mainLabels, notableLabels } from "../trip/labels.js";
import { UNREACHABLE } from "../trip/requests.js";
import {
  capitalised,
  formatArrival,
  formatLength,
  formatTime,
  listed,
  nounFor,
  priceOf,
  spaced,
  unitOf,
} from "../trip/words.js";

/** @import { Isochrones, Route } from "../replies.js" */
/** @import { Plan, Planner } from "../trip/planner.js" */
/** @import { State, Store } from "../trip/state.js" */

/** @param {string} text */
const note = (text) => make("p", { className: "note" }, text);

/**
 * @param {Store} store
 * @param {Route} route
 */
export const labelsMet = (store, route) => notableLabels(store).filter((label) => label in route.labels);

/**
 * @param {Store} store
 * @param {Route} route
 * @param {Plan} plan
 */
function verdictOn(store, route, { ghost, asked, options }) {
  if (ghost) return make("p", { className: "price" }, priceOf(route, ghost, asked));
  const worth = labelsMet(store, route).filter((label) => asked.stances[label] === "discourage");
  if (worth.length > 0) return note(`Here the ${listed(worth.map(nounFor))} is worth it.`);
  if (asked.areas.length > 0 || Object.values(asked.stances).some((stance) => stance !== "allow"))
    return note("Your rules cost nothing on this trip.");
  if (asked.isShortest) return note("The shortest way.");
  const next = options.find(({ avoid, delay }) => avoid.length === 1 && delay > 0);
  return note(
    next ? `With no ${spaced(next.avoid[0])} it takes ${formatTime(next.delay)} longer.` : "The fastest way.",
  );
}

/**
 * @param {Store} store
 * @param {Route} route
 * @param {Plan} plan
 */
function routeSummary(store, route, plan) {
  const legend = labelsMet(store, route).map((label) => {
    const length = route.labels[label] >= 1 ? formatLength(route.labels[label]) : "passes";
    return make(
      "li",
      { className: hueOf(store.preset, label) },
      span("swatch"),
      `${length} ${spaced(label)}`,
    );
  });
  if (legend.length === 0)
    legend.push(
      make("li", { className: "note" }, `No ${listed(mainLabels(store.preset).map(spaced), "disjunction")}`),
    );
  const ignored = Object.keys(plan.asked.size).filter(
    (key) => !plan.asked.size[key] && store.preset.size[key],
  );
  return [
    make(
      "p",
      { className: "figures" },
      make("b", {}, formatTime(route.duration)),
      " ",
      formatLength(route.distance),
    ),
    route.arrival ? note(`${formatArrival(route.arrival, plan.asked.time)}, local time.`) : "",
    verdictOn(store, route, plan),
    make("ul", { className: "legend" }, ...legend),
    ...ignored.map((key) => make("p", { className: "caution" }, `This route ignores ${spaced(key)} limits.`)),
  ];
}

/**
 * @param {Isochrones["features"]} features
 * @param {State} asked
 */
function isochroneSummary(features, { minutes, reverse, areas, stances }) {
  const legend = features.map(({ properties }, ring) =>
    make("li", { className: `ring-${ring}` }, span("swatch"), formatTime(60 * properties.minutes)),
  );
  const hasSoftRules = areas.length > 0 || Object.values(stances).includes("discourage");
  return [
    make(
      "p",
      { className: "figures" },
      make("b", {}, formatTime(60 * minutes)),
      reverse ? " to A" : " from A",
    ),
    note(reverse ? "Where you can come from." : "Where you can get to."),
    make("ul", { className: "legend" }, ...legend),
    hasSoftRules
      ? make("p", { className: "caution" }, "Areas and discouraged roads count only for routes.")
      : "",
  ];
}

/**
 * Says which rules leave no route, and offers to lift them.
 * @param {Store} store
 * @param {string[]} rules
 */
function blockage(store, rules) {
  const { preset, state } = store;
  const size = { ...preset.size, ...state.size };
  const dimensions = rules.filter((rule) => rule in size);
  const labels = rules.filter((rule) => preset.labels.some(({ name }) => name === rule));
  const hasArea = rules.includes("avoid_area");
  const area = state.areas.length > 1 ? "the areas" : "the area";

  const demands = [
    ...labels.map((label) => `avoids every ${nounFor(label)}`),
    ...dimensions.map((key) => `takes your ${spaced(key)} of ${size[key]} ${unitOf(key)}`),
    ...(hasArea ? [`keeps out of ${area}`] : []),
  ];
  const cures = [
    ...labels.map((label) => `allow ${spaced(label)}`),
    ...dimensions.map((key) => `ignore ${spaced(key)}`),
    ...(hasArea ? [`remove ${area}`] : []),
  ];
  const onclick = () =>
    store.setStances(Object.fromEntries(labels.map((label) => [label, "allow"])), {
      size: { ...state.size, ...Object.fromEntries(dimensions.map((key) => [key, 0])) },
      areas: hasArea ? [] : state.areas,
    });
  return [
    make("p", {}, `There is no way that ${listed(demands)}.`),
    make("button", { className: "primary", onclick }, capitalised(listed(cures))),
  ];
}

/**
 * @param {Store} store
 * @param {Planner} planner
 */
function refusal(store, planner) {
  const { code, message = "", blocked_by: rules = [] } = planner.plan.reply;
  const title = { NoRoute: "No route", [UNREACHABLE]: "The server does not answer" }[code ?? ""];
  const retry = code === UNREACHABLE ? [make("button", { onclick: () => planner.retry() }, "Try again")] : [];
  // The page has no controls for a load or for closures, and cannot pick a better time, so there the server's words must do.
  const fixed = ["hazmat", "trailer", "depart_at", "traffic"];
  const canLift = rules.length > 0 && !rules.some((rule) => fixed.includes(rule));
  const body = canLift ? blockage(store, rules) : [make("p", {}, message), ...retry];
  return [make("h2", {}, title ?? "That cannot be answered"), ...body];
}

/**
 * @param {Store} store
 * @param {Planner} planner
 */
function summaryOf(store, planner) {
  const { plan } = planner;
  if (plan.route) return routeSummary(store, plan.route, plan);
  if (plan.reply.features) return isochroneSummary(plan.reply.features, plan.asked);
  if (plan.reply.message) return refusal(store, planner);
  return store.state.mode === "route"
    ? [
        make("h2", {}, "Pick two places"),
        note("Then choose below which roads to avoid, and see what it costs."),
      ]
    : [make("h2", {}, "Pick a place"), note("See how far you get from there, on the roads that you allow.")];
}

/**
 * @param {Store} store
 * @param {Planner} planner
 */
export function showSummary(store, planner) {
  const summary = byId("summary");
  planner.watch(({ reply }) => {
    summary.ariaBusy = String(planner.isBusy || store.state.isDragging);
    summary.classList.toggle("refused", Boolean(reply.message));
    const warnings = (reply.warnings ?? []).map(({ message }) => make("p", { className: "caution" }, message));
    refill(summary, [...summaryOf(store, planner), ...warnings]);
  });
}
