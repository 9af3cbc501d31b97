// Runs the code blocks of docs/fleet.md as a reader would. The steps with VROOM need `vroom` on the path, or its
// path in $SIDESTEP_VROOM.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { test } from "node:test";

import { binary, freePort } from "../support/server.mjs";

const page = readFileSync(new URL("../../docs/fleet.md", import.meta.url), "utf8");

/** Each block with its language, and the file that the words before it name, if they do. */
const blocks = [...page.matchAll(/(?:`([\w.]+)`(?: then holds)?:\n\n)?^```(\w+)\n([^]*?)^```/gm)].map(
  ([intro, file, language, text]) => ({ file, language, text, isResult: intro.includes("` then holds:") }),
);

/** Speeds may be tuned without a change to the page, so numbers are checked apart. */
const withoutNumbers = (text) => text.replace(/\d+/g, "0");

const secondsOf = (time) => time.split(":").reduce((sum, part, at) => sum + part * 60 ** (2 - at), 0);

test("A fleet's day works as written", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "sidestep-fleet-"));
  const programs = join(folder, "bin");
  mkdirSync(programs);
  symlinkSync(binary, join(programs, "sidestep"));
  if (process.env.SIDESTEP_VROOM) symlinkSync(resolve(process.env.SIDESTEP_VROOM), join(programs, "vroom"));
  const options = { cwd: folder, env: { ...process.env, PATH: programs + delimiter + process.env.PATH } };
  const hasVroom = Boolean(process.env.SIDESTEP_VROOM) || spawnSync("vroom", ["--version"], options).status === 0;
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const port = String(await freePort());

  let stopServer = async () => {};
  context.after(async () => {
    await stopServer();
    rmSync(folder, { recursive: true });
  });
  /** A line that ends in `&` is started from here, so that it can be stopped. */
  const run = (script) => {
    const [, background, rest] = /^(?:(.*) &\n)?([^]*)$/.exec(script.replaceAll("5000", port)) ?? [];
    if (background) {
      const server = spawn("bash", ["-c", `exec ${background}`], { ...options, stdio: "ignore" });
      const closed = once(server, "close");
      stopServer = async () => void (server.kill() && (await closed));
    }
    const { status, stdout, stderr } = spawnSync("bash", ["-euo", "pipefail", "-c", rest], {
      ...options,
      encoding: "utf8",
    });
    assert.equal(status, 0, `${script}\n${stderr}`);
    return stdout;
  };

  const outputs = [];
  for (const [at, { file, language, text, isResult }] of blocks.entries()) {
    if (isResult && hasVroom) assert.equal(withoutNumbers(read(file)), withoutNumbers(text));
    else if (file) writeFileSync(join(folder, file), text);
    if (language !== "sh" || (/^vroom /m.test(text) && !hasVroom)) continue;
    outputs.push(run(text));
    const shown = blocks[at + 1]?.language === "text" ? blocks[at + 1].text : "";
    assert.equal(withoutNumbers(outputs.at(-1)), withoutNumbers(shown), text);
  }
  const [arrivals, mileage] = outputs.slice(-2);

  await context.test("each customer is reached in time", () => {
    for (const { description, time_windows: windows } of JSON.parse(read("orders.json")).jobs) {
      const [, time] = new RegExp(`(\\d+:\\d+) ${description}`).exec(arrivals) ?? assert.fail(description);
      assert.ok(secondsOf(time) >= secondsOf("08:00") && secondsOf(time) <= windows[0][1], `${description} at ${time}`);
    }
  });
  await context.test("the mileage is that shown", () => assert.equal(mileage, blocks.at(-1)?.text));
  await context.test("VROOM plans from the server's own tables", { skip: !hasVroom && "there is no vroom" }, () => {
    const [now, planned] = ["now.json", "plan.json"].map((file) => JSON.parse(read(file)).summary);
    assert.deepEqual([now.routes, now.unassigned], [2, 0]);
    assert.ok(planned.duration >= now.duration);
  });
});
