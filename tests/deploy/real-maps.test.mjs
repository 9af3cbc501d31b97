import { dirname, join } from "node:path";
import { test } from "node:test";

import { needsRealMaps, realMap } from "../support/server.mjs";
import { followDiffs } from "./diffs.mjs";

test("three of Geofabrik's daily diffs keep Liechtenstein current", needsRealMaps, async (context) => {
  const folder = join(dirname(realMap("liechtenstein")), "../diffs");
  const times = { 435: "2019-11-19T21:18:02Z", 436: "2019-11-20T21:18:03Z", 437: "2019-11-21T21:19:02Z" };
  const diffs = Object.entries(times).map(([number, timestamp]) => ({
    changes: join(folder, `${number}.osc.gz`),
    state: join(folder, `${number}.state.txt`),
    timestamp,
  }));
  await followDiffs(context, join(folder, "liechtenstein.osm.pbf"), diffs);
});
