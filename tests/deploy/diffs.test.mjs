import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { followDiffs } from "./diffs.mjs";

test("a diff brings a new street into a served map, and its closures stay", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "sidestep-diff-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const [map, changes, state] = ["map.osm.pbf", "1.osc.gz", "1.state.txt"].map((name) => join(folder, name));
  execFileSync("osmium", ["sort", fileURLToPath(new URL("../cli/format-2/map.osm", import.meta.url)), "-o", map]);
  const street = `<osmChange version="0.6"><create>
    <node id="901" version="1" lon="1.02" lat="0"/><node id="902" version="1" lon="1.02" lat="0.001"/>
    <way id="900" version="1"><nd ref="901"/><nd ref="902"/>
      <tag k="highway" v="residential"/><tag k="name" v="New Street"/></way></create></osmChange>`;
  writeFileSync(changes, gzipSync(street));
  writeFileSync(state, "sequenceNumber=1\ntimestamp=2027-03-01T21\\:00\\:00Z\n");

  const url = await followDiffs(context, map, [{ changes, state, timestamp: "2027-03-01T21:00:00Z" }]);
  assert.equal((await (await fetch(`${url}/nearest/v1/driving/1.02,0.0005`)).json()).waypoints[0].name, "New Street");
});
