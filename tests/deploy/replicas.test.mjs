// Two replicas behind a real nginx that runs docker/nginx.conf, with only its addresses changed.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { freePort, startServer } from "../support/server.mjs";

function configurationFor(port, replicas) {
  const shipped = readFileSync(new URL("../../docker/nginx.conf", import.meta.url), "utf8");
  const [upstream, settings] = /server sidestep:5000(.*;)/.exec(shipped) ?? assert.fail("no upstream");
  assert.match(shipped, /listen 5000;/);
  return shipped
    .replace(upstream, replicas.map(({ url }) => `server ${new URL(url).host}${settings}`).join("\n"))
    .replace("listen 5000;", `listen 127.0.0.1:${port};`);
}

/** Starts two replicas and nginx, which all end with the test. */
async function startCluster(context) {
  const replicas = await Promise.all([startServer(), startServer()]);
  const folder = mkdtempSync(join(tmpdir(), "sidestep-nginx-"));
  // Started as root, nginx runs its workers as nobody.
  chmodSync(folder, 0o755);
  const port = await freePort();
  writeFileSync(join(folder, "nginx.conf"), configurationFor(port, replicas));
  const nginx = spawn("nginx", ["-p", folder, "-e", "stderr", "-c", "nginx.conf"], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: ["ignore", openSync(join(folder, "failures"), "a"), "inherit"],
  });
  context.after(async () => {
    await Promise.all([nginx.kill() && once(nginx, "exit"), ...replicas.map((replica) => replica.stop())]);
    rmSync(folder, { recursive: true });
  });

  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${url}/health`).catch(() => null))) {
    assert.equal(nginx.exitCode, null, "nginx stopped");
    await sleep(20);
  }
  const { example } = (await (await fetch(`${url}/info`)).json()).datasets[0];
  return { url, replicas, example, failures: () => readFileSync(join(folder, "failures"), "utf8") };
}

async function routesAnswered({ url }) {
  const metrics = await (await fetch(`${url}/metrics`)).text();
  return Number(/^sidestep_requests_total\{service="route".* (\d+)$/m.exec(metrics)?.[1] ?? 0);
}

/** Sends GETs and POSTs from many clients at once, calls `midway` among them, and checks every answer. */
async function load({ url, example }, midway) {
  const askers = [
    () => fetch(`${url}/route/v1/driving/${example.join(";")}?avoid=toll`),
    () =>
      fetch(`${url}/route/v1/driving`, {
        method: "POST",
        body: JSON.stringify({ coordinates: example, avoid: ["toll"] }),
      }),
  ];
  const { weight } = (await (await askers[0]()).json()).routes[0];
  let sent = 0;
  const client = async () => {
    while (++sent <= 1500) {
      if (sent === 500) await midway();
      const reply = await askers[sent % 2]();
      assert.equal(reply.status, 200);
      assert.equal((await reply.json()).routes[0].weight, weight);
    }
  };
  await Promise.all(Array.from({ length: 16 }, client));
}

for (const signal of ["SIGKILL", "SIGTERM"]) {
  test(`no request fails when one of two replicas gets ${signal} under load`, async (context) => {
    const cluster = await startCluster(context);
    const [victim] = cluster.replicas;
    await load(cluster, async () => {
      for (const replica of cluster.replicas) assert.ok((await routesAnswered(replica)) > 0);
      process.kill(victim.pid, signal);
    });
    assert.ok(cluster.failures().includes(new URL(victim.url).host), "nginx logs the lost replica");
    assert.ok(!cluster.failures().includes(String(cluster.example[0][0])), "but no coordinates");
  });
}

test("long request lines and large bodies get through, and metrics do not", async (context) => {
  const { url, example } = await startCluster(context);
  const coordinates = Array.from({ length: 4000 }, (_, at) => example[at % 2]);
  const replies = [
    await fetch(`${url}/table/v1/driving/${coordinates.join(";")}?sources=0`),
    await fetch(`${url}/table/v1/driving?sources=0`, {
      method: "POST",
      body: JSON.stringify({ coordinates }) + " ".repeat(3 << 20),
    }),
  ];
  for (const reply of replies) assert.equal((await reply.json()).durations[0].length, coordinates.length);
  assert.equal((await fetch(`${url}/metrics`)).status, 404);
});

test("nginx's own refusals are JSON that a browser may read", async (context) => {
  const { url, replicas } = await startCluster(context);
  const readable = async (reply) => [
    reply.status,
    reply.headers.get("access-control-allow-origin"),
    (await reply.json()).code,
  ];
  const tooLarge = await fetch(`${url}/route/v1/driving`, { method: "POST", body: " ".repeat(65 << 20) });
  assert.deepEqual(await readable(tooLarge), [413, "*", "TooBig"]);
  await Promise.all(replicas.map((replica) => replica.stop()));
  assert.deepEqual(await readable(await fetch(`${url}/health`)), [502, "*", "Unavailable"]);
});
