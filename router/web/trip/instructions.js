// Turn-by-turn steps in plain words.

import { capitalised, stopLetter } from "./words.js";

/** @import { Route, Step } from "../replies.js" */

const COMPASS = ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];
const PLURALS = new Intl.PluralRules("en", { type: "ordinal" });
/** @type {Partial<Record<Intl.LDMLPluralRule, string>>} */
const SUFFIXES = { one: "st", two: "nd", few: "rd" };

/** @param {number} number */
const ordinal = (number) => number + (SUFFIXES[PLURALS.select(number)] ?? "th");

/** @param {Step} step */
const sideOf = ({ maneuver }) => /left|right/.exec(maneuver.modifier ?? "")?.[0];

/** @param {Step} step */
const isAboard = ({ mode }) => mode === "ferry" || mode === "train";

/** @param {Step} step */
const roadOf = ({ name, ref }) => (name && ref ? `${name} (${ref})` : name || ref);

/** @param {string} modifier */
function turnWords(modifier) {
  if (modifier === "uturn") return "make a U-turn";
  if (modifier === "straight") return "go straight";
  return modifier.startsWith("slight") ? modifier.replace("slight", "bear") : `turn ${modifier}`;
}

/**
 * What to do, and the word that links it to the road's name.
 * @param {Step} step
 * @returns {[string, string]}
 */
function actionOf(step) {
  const { type, modifier = "straight", exit, bearing_after: bearing } = step.maneuver;
  const side = sideOf(step);
  const onSide = side ? ` on the ${side}` : "";
  switch (type) {
    case "depart":
      return [`head ${COMPASS[Math.round(bearing / 45) % 8]}`, "on"];
    case "new name":
    case "notification":
      return ["continue", "on"];
    case "continue":
      return [turnWords(modifier), "to stay on"];
    case "end of road":
      return [`at the end of the road, ${turnWords(modifier)}`, "onto"];
    case "fork":
      return [`keep ${side ?? "straight"} at the fork`, "onto"];
    case "merge":
      return [side ? `merge ${side}` : "merge", "onto"];
    case "on ramp":
      return [`take the ramp${onSide}`, "onto"];
    case "off ramp":
      return [`take ${step.exits ? `exit ${step.exits}` : "the exit"}${onSide}`, "onto"];
    case "roundabout":
    case "rotary":
    case "roundabout turn": {
      const circle = step.rotary_name ?? "the roundabout";
      return exit ? [`at ${circle}, take the ${ordinal(exit)} exit`, "onto"] : [`enter ${circle}`, "on"];
    }
    case "exit roundabout":
    case "exit rotary":
      return ["leave the roundabout", "onto"];
    default:
      return [turnWords(modifier), "onto"];
  }
}

/**
 * @param {Step} step
 * @param {Step | undefined} before
 * @param {string} goal What the leg's last stop is called.
 */
export function instructionOf(step, before, goal) {
  const road = roadOf(step);
  if (step.maneuver.type === "arrive")
    return `Arrive at ${goal}${sideOf(step) ? `, on the ${sideOf(step)}` : ""}`;
  const isNewMode = step.mode !== before?.mode;
  if (isAboard(step) && isNewMode) return `Take the ${step.mode}${road ? `: ${road}` : ""}`;
  const [action, link] = actionOf(step);
  return capitalised(
    [
      before && isAboard(before) && isNewMode && `leave the ${before.mode} and`,
      step.mode === "pushing bike" && isNewMode && "get off and push:",
      action,
      road && `${link} ${road}`,
      step.destinations && `towards ${step.destinations}`,
    ]
      .filter(Boolean)
      .join(" "),
  );
}

/**
 * The name of a symbol that points right, and whether to mirror it.
 * @param {Step} step
 * @returns {[string, boolean]}
 */
function symbolOf(step) {
  const { type, modifier = "straight" } = step.maneuver;
  if (type === "arrive") return ["flag", false];
  if (isAboard(step)) return ["ferry", false];
  if (/roundabout|rotary/.test(type)) return ["roundabout", step.driving_side === "left"];
  if (type === "depart" || modifier === "straight") return ["straight", false];
  if (modifier === "uturn") return ["uturn", step.driving_side === "right"];
  return [/slight|sharp/.exec(modifier)?.[0] ?? "turn", sideOf(step) === "left"];
}

/**
 * Leaving a roundabout is told with entering it, and its length goes there too.
 * @param {Route} route
 */
export function directionsOf(route) {
  /** @type {{ text: string, symbol: [string, boolean], metres: number, line: Step["geometry"]["coordinates"] }[]} */
  const directions = [];
  route.legs.forEach(({ steps }, leg) =>
    steps.forEach((step, at) => {
      const [before, told] = [steps[at - 1], directions.at(-1)];
      const line = step.geometry.coordinates;
      if (
        told &&
        step.maneuver.type.startsWith("exit") &&
        /^(roundabout|rotary)/.test(before?.maneuver.type)
      ) {
        told.metres += step.distance;
        told.line = told.line.concat(line);
      } else {
        const text = instructionOf(step, before, stopLetter(leg + 1));
        directions.push({ text, symbol: symbolOf(step), metres: step.distance, line });
      }
    }),
  );
  return directions;
}
