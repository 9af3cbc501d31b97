// Replicas that take speed files from one folder, with the arguments that the manifests give them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { binary, eventually, startServer } from "../support/server.mjs";

const shipped = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

for (const manifest of ["docker/compose.yaml", "docker/kubernetes/serve.yaml"]) {
  test(`the replicas of ${manifest} follow a shared folder, and keep its last good rows`, async (context) => {
    const root = mkdtempSync(join(tmpdir(), "sidestep-replicas-"));
    const dataset = join(root, "data/current");
    execFileSync(binary, ["extract", shipped("tests/cli/format-2/map.osm"), "-o", dataset], { stdio: "pipe" });
    execFileSync(binary, ["contract", dataset], { stdio: "pipe" });
    cpSync(shipped("docker/speeds"), join(root, "speeds"), { recursive: true });
    const stamps = () => readdirSync(dataset).map((name) => [name, statSync(join(dataset, name)).mtimeMs]);
    const before = stamps();

    const [, listed] = /\[serve,([^\]]*)\]/.exec(readFileSync(shipped(manifest), "utf8")) ?? assert.fail("no serve");
    const words = listed.split(",").map((word) => word.trim().replace(/^\//, `${root}/`));
    const replicas = await Promise.all([startServer(...words), startServer(...words)]);
    context.after(async () => {
      await Promise.all(replicas.map((replica) => replica.stop()));
      rmSync(root, { recursive: true });
    });

    const takesWay5 = async ({ url }) => {
      const { routes } = await (await fetch(`${url}/route/v1/driving/1,0.008;1.008,0.008?annotations=ways`)).json();
      return routes[0].legs[0].annotation.ways.includes(5);
    };
    const publish = (text) => {
      writeFileSync(join(root, "speeds/next"), text);
      renameSync(join(root, "speeds/next"), join(root, "speeds/closures.csv"));
    };
    for (const replica of replicas) assert.ok(await takesWay5(replica));
    publish("way/5,0\n");
    for (const replica of replicas) await eventually(async () => !(await takesWay5(replica)));

    publish("way/5,shut\n");
    await eventually(async () => (await (await fetch(`${replicas[0].url}/info`)).json()).datasets[0].traffic[0].error);
    replicas.push(await startServer(...words));
    for (const replica of replicas) assert.ok(!(await takesWay5(replica)));
    assert.deepEqual(stamps(), before);
  });
}
