// Usage: node holidays.mjs BUNDLE > holidays.inc
//
// Lists the public holidays of each country and state from the browser bundle of npm's date-holidays,
// for base/time/holidays.cpp.
import { readFileSync } from "node:fs";

const FIRST_YEAR = 2020;
const LAST_YEAR = 2040;
const DAY = 86_400_000;

/** @type {any} */
const scope = {};
new Function("self", readFileSync(process.argv[2], "utf8")).call(scope, scope);
const Holidays = scope.Holidays.default;
const world = new Holidays();

/**
 * The codes of a country, of its states and of their regions.
 * @param {string} country
 */
function placesOf(country) {
  const places = [[country]];
  for (const state of Object.keys(world.getStates(country) ?? {})) {
    places.push([country, state]);
    for (const region of Object.keys(world.getRegions(country, state) ?? {})) places.push([country, state, region]);
  }
  return places;
}

/**
 * For each holiday, by its days since 1970: whether it is a public one that lasts the whole day.
 * @param {any} calendar
 */
function daysOf(calendar) {
  /** @type {Map<number, boolean>} */
  const days = new Map();
  for (let year = FIRST_YEAR; year <= LAST_YEAR; ++year)
    for (const { date, start, end, type } of calendar.getHolidays(year)) {
      const first = Date.parse(date.slice(0, 10)) / DAY;
      const length = (end - start) / DAY;
      for (let day = first; day < first + length; ++day)
        days.set(day, days.get(day) || (type === "public" && length >= 1));
    }
  return days;
}

/** @param {any} calendar */
const isLunisolar = (calendar) => /chinese|korean|vietnamese/.test(JSON.stringify(calendar.getRules()));

/**
 * Prints those of `days` that are a holiday in any of `calendars`, and returns the ones that are not so in all.
 * @param {string} place
 * @param {number[]} days
 * @param {Map<number, boolean>[]} calendars
 */
function print(place, days, calendars) {
  const isCertain = (/** @type {number} */ day) => calendars.every((calendar) => calendar.get(day));
  const listed = days.filter((day) => calendars.some((calendar) => calendar.has(day)));
  const codes = listed.map((day) => `\\x${(2 * day + Number(isCertain(day))).toString(16)}`);
  console.log(`{"${place}", u"${codes.join("")}"},`);
  return listed.filter((day) => !isCertain(day));
}

console.log(`constexpr std::chrono::year first_holiday_year{${FIRST_YEAR}}, last_holiday_year{${LAST_YEAR}};`);
console.log("constexpr std::pair<std::string_view, std::u16string_view> holidays_by_place[]{");
for (const country of Object.keys(world.getCountries()).sort()) {
  const places = placesOf(country);
  const rules = places.map((place) => new Holidays(...place, { types: ["public", "optional"], timezone: "UTC" }));
  // These take astronomy, which would add minutes to the build.
  if (rules.some(isLunisolar)) continue;
  const calendars = rules.map(daysOf);
  const days = [...new Set(calendars.flatMap((calendar) => [...calendar.keys()]))].sort((a, b) => a - b);
  const uncertain = print(country, days, calendars);
  for (const state of Object.keys(world.getStates(country) ?? {}).sort()) {
    const own = calendars.filter((_, at) => places[at][1] === state);
    if (uncertain.length > 0) print(`${country}-${state}`, uncertain, own);
  }
}
console.log("};");
