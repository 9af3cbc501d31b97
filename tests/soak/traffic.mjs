// Run by scripts/soak: a day of traffic, as a thousand updates to one server.

import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { placesOnRoads } from "../clients/places.mjs";
import { heapMebibytes, startServer } from "../support/server.mjs";
import { ask } from "./requests.mjs";

const updates = 1000;
const vehicles = ["driving", "truck", "delivery"];

/** The ways of some routes, so that the rows fall on roads that matter. */
async function usedWays(url, places) {
  const ways = new Set();
  for (let at = 1; at < places.length; ++at) {
    const path = `/route/v1/driving/${places[at - 1]};${places[at]}?overview=false&annotations=ways`;
    const { routes } = await (await fetch(url + path)).json();
    for (const way of routes?.[0].legs[0].annotation.ways ?? []) ways.add(way);
  }
  return [...ways].filter(Boolean);
}

async function answersOf(url, places) {
  const paths = vehicles.flatMap((vehicle) => places.slice(1).map((to, at) => `/route/v1/${vehicle}/${places[at]};${to}`));
  return JSON.stringify(await Promise.all(paths.map((path) => ask(url, { path }))));
}

async function millisecondsOfTables(url, places) {
  const times = [];
  for (let turn = 0; turn < 100; ++turn) {
    const start = performance.now();
    await (await fetch(`${url}/table/v1/driving/${places.join(";")}`)).arrayBuffer();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length / 2];
}

/**
 * Changes closures, a few speeds or all speeds at each update, while routes are asked for. Returns what went wrong.
 * @param {string} dataset
 * @param {string} folder For the speed files.
 */
export async function soakTraffic(dataset, folder) {
  const [closures, feed] = ["closures.csv", "feed.csv"].map((name) => join(folder, name));
  const write = (file, rows) => {
    fs.writeFileSync(`${file}.partial`, ["way,km/h", ...rows, ""].join("\n"));
    fs.renameSync(`${file}.partial`, file);
  };
  for (const file of [closures, feed]) write(file, []);
  const start = () => startServer(dataset, "--speeds", closures, "--speeds", feed);
  const server = await start();
  const places = await placesOnRoads(server.url, 60);
  const ways = await usedWays(server.url, places);
  let seed = 1;
  const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const speeds = ways.map(() => 5 + below(80));

  const rowsOf = async (file) => (await (await fetch(`${server.url}/info`)).json()).datasets[0].traffic[file].rows;
  let dropped = 0;
  async function update(turn) {
    // The number of rows tells when the server has read the file.
    const [file, count] = turn % 2 ? [0, 20 + (turn % 7)] : [1, ways.length - (turn % 7)];
    for (let left = turn % 50 ? 10 : 2 * ways.length; left > 0; --left) speeds[below(ways.length)] = 5 + below(80);
    const rows = ways.slice(0, count).map((way, at) => (file ? `${way},${speeds[at]}` : `${ways[below(ways.length)]},0`));
    write([closures, feed][file], rows);
    do dropped += Number(!/"status":[24]00/.test(await ask(server.url, { path: `/route/v1/truck/${places[below(60)]};${places[below(60)]}` })));
    while ((await rowsOf(file)) !== count);
  }

  /** Waits until the server answers as one that has just started on the same files. */
  async function state() {
    const fresh = await start();
    const expected = await answersOf(fresh.url, places);
    await fresh.stop();
    let isExact = false;
    for (let turn = 0; turn < 120 && !isExact; ++turn, await sleep(500)) isExact = (await answersOf(server.url, places)) === expected;
    await millisecondsOfTables(server.url, places);
    await sleep(3000);
    const milliseconds = Math.round(100 * (await millisecondsOfTables(server.url, places))) / 100;
    return { isExact, tableMs: milliseconds, heapMiB: heapMebibytes(server.pid) };
  }

  const states = [];
  for (let turn = 0; turn < updates; ++turn) {
    await update(turn);
    if (turn !== 1 && (turn + 1) % 250 !== 0) continue;
    states.push(await state());
    console.log(`${turn + 1} updates`, JSON.stringify(states.at(-1)));
  }
  await server.stop();
  return [
    states.some(({ isExact }) => !isExact) && "wrong answers under traffic",
    dropped > 0 && "dropped requests under traffic",
    // The allocator keeps some free memory for each thread that has worked, so the first updates are no baseline.
    states[states.length - 1].heapMiB > 1.25 * states[1].heapMiB + 4 && "memory that grows with updates",
  ].filter(Boolean);
}
