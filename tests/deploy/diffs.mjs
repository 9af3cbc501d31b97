import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { eventually, startServer } from "../support/server.mjs";

/** The manual's commands that apply one diff. */
function documentedCommands() {
  const manual = readFileSync(new URL("../../docs/operating.md", import.meta.url), "utf8");
  return (/```sh\n([^`]*osmium apply-changes[^`]*)```/.exec(manual) ?? assert.fail("no commands"))[1];
}

/**
 * Serves a copy of `map` with one way of its example route closed, and applies diffs as the manual says.
 * @param {import("node:test").TestContext} context
 * @param {string} map
 * @param {{changes: string, state: string, timestamp: string}[]} diffs
 * @returns {Promise<string>} The server's URL.
 */
export async function followDiffs(context, map, diffs) {
  const folder = mkdtempSync(join(tmpdir(), "sidestep-diffs-"));
  const closures = join(folder, "closures.csv");
  copyFileSync(map, join(folder, "map.osm.pbf"));
  writeFileSync(closures, "way,km/h\n");
  const server = await startServer(join(folder, "map.osm.pbf"), "--watch", "--speeds", closures);
  context.after(async () => {
    await server.stop();
    rmSync(folder, { recursive: true });
  });

  const get = async (path) => (await fetch(server.url + path)).json();
  const { example } = (await get("/info")).datasets[0];
  const route = () => get(`/route/v1/driving/${example.join(";")}?annotations=ways`);
  const waysOf = (reply) => reply.routes?.[0].legs[0].annotation.ways ?? [];
  const ways = waysOf(await route());
  const closed = ways[ways.length >> 1];
  writeFileSync(closures, `way/${closed},0\n`);
  await eventually(async () => !waysOf(await route()).includes(closed));

  for (const { changes, state, timestamp } of diffs) {
    copyFileSync(changes, join(folder, "changes.osc.gz"));
    copyFileSync(state, join(folder, "state.txt"));
    execFileSync("sh", ["-ec", documentedCommands()], { cwd: folder });
    await eventually(async () => {
      assert.ok(!waysOf(await route()).includes(closed), "the closure stays throughout");
      return (await get("/info")).datasets[0].data_version === timestamp;
    });
    assert.ok(!waysOf(await route()).includes(closed));
    assert.equal((await get(`/nearest/v1/driving/${example[0]}`)).data_version, timestamp);
  }
  return server.url;
}
