// What `cmake --install` lays out, held to the program's real commands and flags.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";

import { binary } from "../support/server.mjs";

const prefix = mkdtempSync(join(tmpdir(), "sidestep-prefix-"));
process.once("exit", () => rmSync(prefix, { recursive: true }));
const run = (program, ...args) => execFileSync(program, args, { encoding: "utf8", cwd: prefix });
run("cmake", "--install", dirname(binary), "--prefix", prefix);

const program = join(prefix, "bin/sidestep");
const commands = ["serve", "extract", "contract", "calibrate", "route", "table", "verify", "info", "profile"];
const flagsOf = (command) => new Set(run(program, command, "--help").match(/(?<=^ {2}(\S+,)?)--[a-z-]+/gm));

/** What bash offers when Tab is pressed at the end of `line`. */
function completions(line) {
  const script = `source share/bash-completion/completions/sidestep
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _sidestep "$1" "\${@: -1}" "\${@: -2:1}"
    echo "\${COMPREPLY[@]}"`;
  return run("bash", "-c", script, "bash", program, ...line.split(" ")).match(/\S+/g) ?? [];
}

test("the man page renders without warnings, and has every command and flag", () => {
  const input = gunzipSync(readFileSync(join(prefix, "share/man/man1/sidestep.1.gz")));
  const page = spawnSync("groff", ["-man", "-ww", "-Tascii", "-P-cbou"], { input, encoding: "utf8" });
  assert.equal(page.stderr, "");
  for (const command of commands) {
    const section = page.stdout.split(/^(?=\S)/m).find((text) => text.startsWith(`SIDESTEP ${command.toUpperCase()}`));
    for (const flag of flagsOf(command)) assert.ok(section?.includes(flag), `${command} ${flag}`);
  }
});

test("completion offers every command and flag", () => {
  assert.deepEqual(completions(""), ["--help", "--version", ...commands]);
  for (const command of commands) assert.deepEqual(new Set(completions(`${command} -`)), flagsOf(command));
});

test("completion offers choices, and leaves files to the shell", () => {
  assert.deepEqual(completions("serve --log-format "), ["text", "json"]);
  assert.deepEqual(completions("extract --profile "), ["car", "truck", "bicycle", "foot"]);
  assert.deepEqual(completions("profile t"), ["truck"]);
  assert.deepEqual(completions("serve --zones "), []);
  assert.deepEqual(completions("serve port"), []);
});
