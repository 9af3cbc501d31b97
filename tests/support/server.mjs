import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const binary = resolve(
  process.env.SIDESTEP_BINARY ?? fileURLToPath(new URL("../../build/sidestep", import.meta.url)),
);

/**
 * The path of a real map, if `$SIDESTEP_SHARED/maps` has it.
 * @param {string} name
 * @returns {string | undefined}
 */
export function realMap(name) {
  const shared = process.env.SIDESTEP_SHARED;
  const path = shared && resolve(shared, "maps", `${name}.osm.pbf`);
  return path && existsSync(path) ? path : undefined;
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
