import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const binary = resolve(
  process.env.SIDESTEP_BINARY ?? fileURLToPath(new URL("../../build/sidestep", import.meta.url)),
);

const realMaps = resolve(
  process.env.SIDESTEP_SHARED ?? fileURLToPath(new URL("../../../shared", import.meta.url)),
  "maps",
);

/** The options of a test that needs real maps. CTest knows the skip by these words. */
export const needsRealMaps = { skip: !existsSync(realMaps) && "there are no real maps" };

/**
 * The path of a real map in `$SIDESTEP_SHARED/maps`, by default `../shared/maps` from the project's root.
 * @param {string} name
 */
export const realMap = (name) => join(realMaps, `${name}.osm.pbf`);

/** A process's resident memory without mapped files, whose pages come and go. */
export function heapMebibytes(pid) {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  return Math.round(Number(/RssAnon:\s*(\d+)/.exec(status)?.[1]) / 1024);
}

/** Waits until `holds()` gives true. The limit only keeps a failure from hanging. */
export async function eventually(holds) {
  for (const end = Date.now() + 60_000; !(await holds()); await sleep(20))
    if (Date.now() > end) throw new Error(`it never held that ${holds}`);
}

/**
 * Runs `sidestep serve` in a temporary folder, on a free loopback port, and waits until it answers.
 * @param {...string} args Maps and flags. With no map it serves the sample town.
 * @returns {Promise<{url: string, pid: number, stop: () => Promise<void>}>}
 */
export async function startServer(...args) {
  const folder = await mkdtemp(join(tmpdir(), "sidestep-test-"));
  const child = spawn(binary, ["serve", ...args, "--host", "127.0.0.1", "--port", "0"], { cwd: folder });
  const kill = () => child.kill();
  process.once("exit", kill);
  const closed = once(child, "close").finally(() => {
    process.off("exit", kill);
    return rm(folder, { recursive: true });
  });

  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const url = await new Promise((announce, fail) => {
    let output = "";
    child.stdout.on("data", (text) => {
      const address = /(http:\/\/127\.0\.0\.1:\d+)\//.exec((output += text));
      if (address) announce(address[1]);
    });
    closed.then(() => fail(new Error(`the server stopped:\n${log}`)), fail);
  });

  return {
    url,
    pid: Number(child.pid),
    async stop() {
      kill();
      await closed;
    },
  };
}

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (probe.address());
  await once(probe.close(), "close");
  return port;
}
