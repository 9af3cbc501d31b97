// The server's turn-by-turn steps, as rows with symbols.

import { stopLetter } from "./words.js";

/** @import { Route, Step } from "../replies.js" */
/** @typedef {[name: string, isMirrored: boolean]} Sign A symbol that points right, and whether to mirror it. */
/** @typedef {{ text: string, symbol: Sign, lanes: { arrows: Sign[], valid: boolean }[], metres: number, line: Step["geometry"]["coordinates"] }} Row */

/**
 * @param {string} direction A modifier, or the arrow of a lane.
 * @param {Step} step
 * @returns {Sign}
 */
function arrowFor(direction, step) {
  if (direction === "straight" || direction === "none") return ["straight", false];
  if (direction === "uturn") return ["uturn", step.driving_side === "right"];
  const name = /slight|merge/.test(direction) ? "slight" : direction.startsWith("sharp") ? "sharp" : "turn";
  return [name, direction.endsWith("left")];
}

/**
 * @param {Step} step
 * @returns {Sign}
 */
function symbolOf(step) {
  const { type, modifier = "straight" } = step.maneuver;
  if (type === "arrive") return ["flag", false];
  if (step.mode === "ferry" || step.mode === "train") return ["ferry", false];
  if (/roundabout|rotary/.test(type)) return ["roundabout", step.driving_side === "left"];
  return arrowFor(type === "depart" ? "straight" : modifier, step);
}

/**
 * The server's sentence, except that a stop goes by its letter on the map.
 * @param {Step} step
 * @param {number} leg
 */
function textOf({ maneuver }, leg) {
  if (maneuver.type !== "arrive") return maneuver.instruction;
  const side = /left|right/.exec(maneuver.modifier ?? "")?.[0];
  return `Arrive at ${stopLetter(leg + 1)}${side ? `, on the ${side}` : ""}`;
}

/**
 * Leaving a roundabout is told with entering it, and its length goes there too.
 * @param {Route} route
 */
export function directionsOf(route) {
  /** @type {Row[]} */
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
        const lanes = (step.intersections[0].lanes ?? []).map(({ indications, valid }) => ({
          arrows: indications.map((arrow) => arrowFor(arrow, step)).sort((a, b) => Number(b[1]) - Number(a[1])),
          valid,
        }));
        directions.push({ text: textOf(step, leg), symbol: symbolOf(step), lanes, metres: step.distance, line });
      }
    }),
  );
  return directions;
}
