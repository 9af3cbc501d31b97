// Run by scripts/soak.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { binary, heapMebibytes, startServer } from "../support/server.mjs";
import { ask, requestsWithAnswers } from "./requests.mjs";
import { soakTraffic } from "./traffic.mjs";

const [map, minutes = 10, rate = 200] = process.argv.slice(2);
const clients = 8;
const folder = fs.mkdtempSync(join(tmpdir(), "sidestep-soak-"));
process.once("exit", () => fs.rmSync(folder, { recursive: true }));
process.once("SIGINT", () => process.exit(130));

/** Two datasets that differ in their bytes but not in their answers, and a damaged one. */
function prepareDatasets() {
  const sidestep = (...args) => execFileSync(binary, args, { stdio: "pipe" });
  const copy = (from, to) => fs.cpSync(join(folder, from), join(folder, to), { recursive: true });
  sidestep("extract", map, "-o", join(folder, "usual"));
  copy("usual", "other");
  sidestep("contract", join(folder, "usual"));
  sidestep("contract", join(folder, "other"), "--degree-limit", "10");
  copy("usual", "damaged");
  fs.truncateSync(join(folder, "damaged/hierarchy"), 5000);
}

function makeCurrent(dataset) {
  fs.symlinkSync(dataset, join(folder, "next"));
  fs.renameSync(join(folder, "next"), join(folder, "current"));
}

prepareDatasets();
makeCurrent("usual");
const server = await startServer(join(folder, "current"));
const requests = await requestsWithAnswers(server.url);
const start = Date.now();
const end = start + Number(minutes) * 60_000;
const counts = { requests: 0, wrong: 0, dropped: 0, rude: 0, reloads: 0, refused: 0 };

function complain(kind, text) {
  if (++counts[kind] <= 10) console.error(`${kind}: ${text}`);
}

async function keepAsking() {
  while (Date.now() < end) {
    const turn = counts.requests++;
    await sleep(Math.max(0, start + (turn * 1000) / Number(rate) - Date.now()));
    const request = requests[turn % requests.length];
    try {
      const answer = await ask(server.url, request);
      if (answer !== request.answer) complain("wrong", `${request.path}\n  ${answer}\n  ${request.answer}`);
    } catch (/** @type {any} */ failure) {
      complain("dropped", `${request.path}: ${failure.cause ?? failure}`);
    }
  }
}

/** Clients that talk nonsense, stop halfway, or leave before their answer. */
async function keepBeingRude() {
  const halfPost = "POST / HTTP/1.1\r\nHost: h\r\nContent-Length: 99\r\n\r\n{";
  const texts = ["\x16\x03\x01\r\n\r\n", "GET /route/v1/dri", halfPost];
  while (Date.now() < end) {
    const { path } = requests[counts.rude % requests.length];
    const text = texts[counts.rude++ % 4] ?? `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;
    const socket = connect(Number(new URL(server.url).port), "127.0.0.1");
    socket.on("error", (failure) => complain("dropped", `a new connection: ${failure}`));
    socket.write(text, () => socket.destroy());
    await sleep(100);
  }
}

async function metric(name) {
  const lines = (await (await fetch(`${server.url}/metrics`)).text()).split("\n");
  return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length));
}

async function keepReloading() {
  for (let turn = 0; Date.now() < end; ++turn) {
    const dataset = ["other", "usual", "damaged"][turn % 3];
    const [kind, result] = dataset === "damaged" ? ["refused", "refused"] : ["reloads", "ok"];
    makeCurrent(dataset);
    process.kill(server.pid, "SIGHUP");
    ++counts[kind];
    do await sleep(2000);
    while ((await metric(`sidestep_reloads_total{result="${result}"}`)) < counts[kind] && Date.now() < end);
  }
}

/** The largest heap in each tenth of the time. */
async function watchMemory() {
  const peaks = [];
  for (let tenth = 1; tenth <= 10; ++tenth) {
    let peak = heapMebibytes(server.pid);
    for (; Date.now() < start + ((end - start) * tenth) / 10; await sleep(200)) peak = Math.max(peak, heapMebibytes(server.pid));
    peaks.push(peak);
    const files = fs.readdirSync(`/proc/${server.pid}/fd`).length;
    console.log(`${Math.round((Date.now() - start) / 1000)} s`, JSON.stringify({ ...counts, heapMiB: peak, files }));
  }
  return peaks;
}

const work = [keepReloading(), keepBeingRude(), ...Array.from({ length: clients }, keepAsking)];
const [peaks] = await Promise.all([watchMemory(), ...work]);
const reloadsDone = await metric('sidestep_reloads_total{result="ok"}');
const reloadsRefused = await metric('sidestep_reloads_total{result="refused"}');
await server.stop();

const problems = [
  counts.wrong > 0 && "wrong answers",
  counts.dropped > 0 && "dropped requests",
  (reloadsDone !== counts.reloads || reloadsRefused !== counts.refused) && "reloads that went the wrong way",
  Math.max(...peaks.slice(7)) > 1.25 * Math.max(...peaks.slice(0, 3)) + 4 && "growing memory",
  ...(await soakTraffic(join(folder, "usual"), folder)),
].filter(Boolean);
console.log(problems.length ? `Failed: ${problems.join(", ")}` : "The soak passes");
process.exitCode = problems.length ? 1 : 0;
