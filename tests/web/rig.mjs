import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";

import { startServer } from "../support/server.mjs";

export const ODD_NAME = `<script>alert("x")</script> & 'Co' <img src=x>`;

/** Places of the test map, as longitude and latitude. */
export const WEST = [9.996, 0];
export const EAST = [10.044, 0];
export const ISLAND = [10.048, -0.016];
export const YARD = [10.04, 0.016];
export const NORTH_ROAD = [10.02, 0.008];
export const SOUTH_ROAD = [10.02, -0.01];
export const TOLL_ROAD = [10.02, 0];

const NIGHT_BAN = { "hgv:conditional": "no @ (22:00-06:00)" };

// Three ways lead from west to east, and one each to the island and the yard.
const WAYS = [
  [{ highway: "primary", name: "West Street", "turn:lanes:forward": "left|through;right" }, [9.992, 0], [10, 0]],
  [{ highway: "primary", name: "East Street" }, [10.04, 0], [10.05, 0]],
  [{ highway: "primary", name: "Turnpike", toll: "yes", ...NIGHT_BAN }, [10, 0], TOLL_ROAD, [10.04, 0]],
  [{ highway: "secondary", name: ODD_NAME }, [10, 0], [10.004, 0.008], [10.036, 0.008], [10.04, 0]],
  [{ highway: "unclassified", surface: "gravel" }, [10, 0], [10.004, -0.01], [10.036, -0.01], [10.04, 0]],
  [{ route: "ferry", name: "Puffin", motor_vehicle: "yes" }, [10.05, 0], [10.05, -0.016]],
  [{ highway: "residential", name: "Island Road" }, [10.05, -0.016], [10.04, -0.016]],
  [{ highway: "residential", name: "Low Bridge", maxheight: "3" }, [10.05, 0], [10.05, 0.016]],
  [{ highway: "residential", name: "The Yard" }, [10.05, 0.016], [10.036, 0.016]],
];

function testMap() {
  const spots = [...new Set(WAYS.flatMap(([, ...places]) => places.map(String)))];
  const escaped = (text) => text.replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const nodes = spots.map((spot, at) => `<node id="${at + 1}" lon="${spot.replace(",", '" lat="')}"/>`);
  const ways = WAYS.map(([tags, ...places], at) => [
    `<way id="${at + 1}">`,
    places.map((place) => `<nd ref="${spots.indexOf(String(place)) + 1}"/>`),
    Object.entries(tags).map(([key, value]) => `<tag k="${key}" v="${escaped(value)}"/>`),
    "</way>",
  ]);
  return ['<osm version="0.6">', nodes, ways, "</osm>"].flat(3).join("\n");
}

/** @param {...string} flags */
export async function serveTestMap(...flags) {
  const folder = await mkdtemp(join(tmpdir(), "sidestep-map-"));
  await writeFile(join(folder, "test.osm"), testMap());
  return startServer(join(folder, "test.osm"), ...flags).finally(() => rm(folder, { recursive: true }));
}

/** Starts the browser that `$CHROMIUM` names, or the first on the `PATH`. */
export function launchChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  const executablePath = process.env.CHROMIUM ?? found;
  assert.ok(executablePath, "Install chromium, or set CHROMIUM to its path.");
  const off = ["gpu", "quic", "background-networking", "component-update", "sync"];
  return chromium.launch({
    executablePath,
    args: ["--no-first-run", ...off.map((one) => `--disable-${one}`)],
  });
}

const ZOOM = 14;
const CENTRE = [10.02, 0];
/** The part of an address that shows the whole test map on a desktop. */
export const VIEW = `map=${ZOOM}/${CENTRE}`;

/** The map page as a user handles it. Each action waits until the page has caught up. */
export class Visitor {
  /** @type {string[]} Errors, breaches of the content security policy, dialogs and foreign requests. */
  troubles = [];

  /**
   * @param {import("playwright-core").Page} page
   * @param {string} url
   */
  constructor(page, url) {
    this.page = page;
    this.url = url;
    page.on("pageerror", (error) => this.troubles.push(String(error.stack)));
    page.on("dialog", (dialog) => this.troubles.push(`A dialog: ${dialog.message()}`));
    page.on(
      "console",
      (line) => /Content.Security.Policy/i.test(line.text()) && this.troubles.push(line.text()),
    );
    page.on("request", (request) => request.url().includes(url) || this.troubles.push(request.url()));
  }

  /** The fields of the address. */
  get address() {
    return new URLSearchParams(new URL(this.page.url()).hash.slice(1));
  }

  get stops() {
    return (this.address.get("stops")?.split(";") ?? []).map((stop) => stop.split(",").map(Number));
  }

  async settle() {
    await this.page.waitForFunction(
      () => document.querySelectorAll(":is(#map, #summary)[aria-busy=false]").length === 2,
    );
  }

  /** As when it is pasted into the address bar: only the first visit loads the page. */
  async open(hash = "") {
    await this.page.goto(`${this.url}/${hash && "#"}${hash}`);
    await this.settle();
  }

  /** Where a place is on the screen under `VIEW`. So near the equator the map is as good as square. */
  async pixelOf(place) {
    const [lon, lat] = place;
    const box = await this.page.locator("#map").boundingBox();
    assert.ok(box);
    const scale = (256 * 2 ** ZOOM) / 360;
    return { x: box.x + box.width / 2 + (lon - CENTRE[0]) * scale, y: box.y + box.height / 2 - lat * scale };
  }

  async clickMap(...places) {
    for (const place of places) {
      const { x, y } = await this.pixelOf(place);
      await this.page.mouse.click(x, y);
      await this.settle();
    }
  }

  async drag(from, to, whileHeld = async () => {}) {
    const [start, end] = [await this.pixelOf(from), await this.pixelOf(to)];
    await this.page.mouse.move(start.x - 4, start.y);
    await this.page.mouse.down();
    // Leaflet spends the first move on telling a drag from a click.
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.move(end.x, end.y, { steps: 3 });
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    await whileHeld();
    await this.page.mouse.up();
    await this.settle();
  }

  /** @param {string | RegExp} name Of a button. */
  async press(name) {
    await this.page.getByRole("button", { name }).click();
    await this.settle();
  }

  async keys(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  async type(field, text) {
    await this.page.getByRole("textbox", { name: field }).fill(text);
    await this.keys("Enter");
  }

  async choose(group, choice) {
    await this.page.getByRole("radiogroup", { name: group, exact: true }).getByLabel(choice).click();
    await this.settle();
  }

  /** @returns {Promise<string>} The file's text. */
  async download(name) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return Buffer.concat(await (await file.createReadStream()).toArray()).toString();
  }

  textOf(selector) {
    return this.page.locator(selector).innerText();
  }

  count(selector) {
    return this.page.locator(selector).count();
  }

  /** The red, green, blue and alpha that the base map has at a place. */
  async paintAt(place) {
    return this.page.locator(".leaflet-roads-pane canvas").evaluate(
      (/** @type {HTMLCanvasElement} */ canvas, { x, y }) => {
        const box = canvas.getBoundingClientRect();
        const scale = canvas.width / box.width;
        return [
          ...(canvas.getContext("2d")?.getImageData((x - box.x) * scale, (y - box.y) * scale, 1, 1).data ??
            []),
        ];
      },
      await this.pixelOf(place),
    );
  }
}
