// Compares Sidestep's reading of conditions with that of npm's opening_hours, which shares no code with it.
// With ALL=1, compares all real conditions and not a tenth of them, and lists each that the two read differently.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";

import OpeningHours from "opening_hours";

import { binary, needsRealMaps, realMap } from "../support/server.mjs";

process.env.TZ = "Europe/Berlin";
const berlin = { lat: "52.5", lon: "13.4", address: { country_code: "de", state: "Berlin" } };

/**
 * Local times: seeded ones in the years that the conditions name and in 2027, and some on and after holidays.
 * None is within ten minutes of a half hour, so that a span's end of 23:59 counts as midnight.
 */
function sampleTimes() {
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const on = (day) => new Date(day + (random(48) * 30 + 10 + random(10)) * 60_000).toISOString().slice(0, 16);
  const within = (year, years) => on(Date.UTC(year, 0, 1 + random(365 * years)));
  const holidays = ["2027-01-01", "2027-03-26", "2027-05-01", "2027-05-06", "2027-05-07", "2027-10-03"];
  return [
    ...Array.from({ length: 160 }, () => within(2027, 1)),
    ...Array.from({ length: 60 }, () => within(2014, 3)),
    ...holidays.flatMap((day) => Array.from({ length: 5 }, () => on(Date.parse(day)))),
  ];
}

/** The library's marks for terms that `AND` joins, or null if it refuses one. */
function referenceMarks(terms, dates) {
  try {
    const schedules = terms.split(" AND ").map((term) => new OpeningHours(term, /** @type {any} */ (berlin)));
    const truthAt = (schedule, date) => {
      const iterator = schedule.getIterator(date);
      return iterator.getUnknown() ? 1 : iterator.getState() ? 2 : 0;
    };
    return dates.map((date) => "-?+"[Math.min(...schedules.map((one) => truthAt(one, date)))]).join("");
  } catch {
    return null;
  }
}

/**
 * Sorts the distinct conditions in the values of `:conditional` tags by how Sidestep's reading compares.
 * @param {string | Buffer} values One on each line.
 */
function compare(values, step = 1) {
  const times = sampleTimes();
  const dates = times.map((time) => new Date(time));
  const reader = join(dirname(binary), "read_conditions");
  const output = execFileSync(reader, times, { input: values, encoding: "utf8", maxBuffer: 1 << 26 });
  const rows = output.replace(/\n$/, "").split("\n");
  const readings = new Map(
    rows.map((row) => row.split("\t")).map(([all, terms, marks]) => [terms || all.replace(/^\(|\)$/g, ""), marks]),
  );

  /** @type {Record<string, string[]>} */
  const kinds = { alike: [], unsure: [], longer: [], shorter: [], onlyOurs: [], onlyTheirs: [], neither: [] };
  for (const [terms, ours] of [...readings].filter((_, number) => number % step === 0)) {
    const theirs = referenceMarks(terms, dates);
    if (!ours || !theirs) {
      kinds[ours ? "onlyOurs" : theirs ? "onlyTheirs" : "neither"].push(terms);
      continue;
    }
    // Sidestep has no holidays from before 2020.
    const isCompared = (at) => times[at] > "2020" || !/ph|holiday/i.test(terms);
    const marks = [...ours].filter((mark, at) => isCompared(at) && mark !== theirs[at]);
    const kind = marks.includes("-") ? "shorter" : marks.includes("+") ? "longer" : marks.length ? "unsure" : "alike";
    kinds[kind].push(terms);
  }
  return kinds;
}

test("conditions in the syntax of the specification are read as opening_hours reads them", () => {
  const conditions = [
    "2026-2028 Jun-Aug",
    "2014,2016 Mo-Fr 06:00-18:00",
    "2015-2029/2 Sa",
    "2016+ 08:00-20:00",
    "2027 Mar 10-2027 Sep 05 We-Mo",
    "Dec 20-Feb 10 22:00-09:00",
    "Mar Su[-1]-Oct Su[-1] 05:00-17:00",
    "Oct Sa[1] +2 days-Apr 30",
    "easter -9 days-Jun 01",
    "week 02-40/2 Tu-Sa",
    "Su[1,3],Sa[-1]",
    "PH,PH +1 day 04:00-22:00",
    "Mo-Sa 06:00-22:00; PH off",
    "Mo-Sa 06:00-22:00; Tu-Th 09:00-12:00",
    "Mo-Fr 05:00-21:00; Sa,Su,PH 07:00-10:00",
    "06:00-23:00; Nov-Mar 09:00-16:00",
    "24/7; Jul-Aug 10:00-18:00 off",
    "Mo-Fr 06:00-12:00, We 14:00-20:00",
    'Mo-Fr 08:00-17:00 "in term; ask and see"',
    'Mo-Fr 08:00-17:00 open "ring"; Sa unknown',
    'Apr-Sep || "if it is dry"',
    "Mo-Fr 06:00-15:00 AND Mo-Fr 10:00-20:00",
    "Jan-Aug AND May-Dec AND Sa-Tu",
  ];
  assert.deepEqual(compare(conditions.map((condition) => `no @ (${condition})`).join("\n")).alike, conditions);
});

test("real conditions are read as opening_hours reads them", needsRealMaps, () => {
  const values = readFileSync(join(dirname(realMap("porto")), "../conditions/values.txt"));
  const kinds = compare(values, process.env.ALL ? 1 : 10);
  const { alike, unsure, longer, shorter, onlyTheirs } = kinds;
  for (const [kind, all] of process.env.ALL ? Object.entries(kinds) : [])
    console.log([`${kind}: ${all.length}`, ...(all === alike || kind === "neither" ? [] : all)].join("\n    "));
  assert.ok(alike.length > 25 * [...unsure, ...longer, ...shorter, ...onlyTheirs].length);
  // A ban that is read as shorter than it is would let a vehicle in. The library misreads rules with no separator.
  assert.deepEqual(
    shorter.filter((terms) => !/:\d\d [A-Z][a-z] /.test(terms)),
    [],
  );
});
