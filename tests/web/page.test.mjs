import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";

import { JSDOM } from "jsdom";

import { startServer } from "../support/server.mjs";
import {
  EAST,
  ISLAND,
  launchChromium,
  NORTH_ROAD,
  ODD_NAME,
  serveTestMap,
  SOUTH_ROAD,
  TOLL_ROAD,
  VIEW,
  Visitor,
  WEST,
  YARD,
} from "./rig.mjs";

const ACROSS = `stops=${WEST};${EAST}&${VIEW}`;

function assertNear(places, expected) {
  assert.equal(places.length, expected.length, `The stops are ${places.join(";")}`);
  places.forEach(([lon, lat], at) =>
    assert.ok(
      Math.hypot(lon - expected[at][0], lat - expected[at][1]) < 3e-4,
      `${lon},${lat} is not ${expected[at]}`,
    ),
  );
}

describe("the map page", () => {
  let browser, server;
  /** @type {Visitor} */
  let user;
  /** @type {Visitor[]} */
  const visitors = [];

  async function visit(url, device = {}) {
    const page = await browser.newPage({
      viewport: { width: 1200, height: 800 },
      reducedMotion: "reduce",
      ...device,
    });
    visitors.push(new Visitor(page, url));
    return visitors[visitors.length - 1];
  }

  before(async () => {
    server = await serveTestMap();
    browser = await launchChromium();
    user = await visit(server.url, { permissions: ["clipboard-read", "clipboard-write"] });
  });
  afterEach(() =>
    assert.deepEqual(
      visitors.flatMap(({ troubles }) => troubles.splice(0)),
      [],
    ),
  );
  after(() => Promise.all([browser?.close(), server?.stop()]));

  it("opens the sample town on an example, which the first click replaces", async (test) => {
    const town = await startServer();
    test.after(town.stop);
    const newcomer = await visit(town.url);
    await newcomer.open();
    assert.match(await newcomer.textOf("#summary"), /km toll/);
    assert.ok((await newcomer.count("#option-list li")) >= 4);
    assert.match(await newcomer.textOf(".leaflet-control-attribution"), /OpenStreetMap/);
    await newcomer.page.locator("#map").click({ position: { x: 60, y: 400 } });
    assert.equal(newcomer.stops.length, 1);
    await newcomer.page.close();
  });

  it("routes on two clicks, and prices the avoiding of a toll", async () => {
    await user.open(VIEW);
    await user.clickMap(WEST, EAST);
    assertNear(user.stops, [WEST, EAST]);
    assert.match(await user.textOf("#summary"), /5\.3 km[^]*4\.\d km toll/);
    assert.equal(await user.count(".chosen-line.hue-toll"), 1);
    assert.equal(await user.count(".ghost-line"), 0);

    await user.choose("Toll", "Avoid");
    assert.match(await user.textOf("#summary .price"), /^\+\d+ min, 4\.\d km less toll road$/);
    assert.equal(await user.count(".chosen-line.hue-toll"), 0);
    assert.equal(await user.count(".ghost-line.hue-toll"), 1);

    await user.page.goBack();
    await user.page.locator(".chosen-line.hue-toll").waitFor({ state: "attached" });
    assert.equal(user.address.get("avoid"), null);
  });

  it("takes a time of departure, and offers the shortest way where that is prepared", async (test) => {
    await user.open(`vehicle=truck&${ACROSS}`);
    assert.doesNotMatch(await user.textOf("#step-list"), /Turnpike/);
    await user.page.getByLabel("Depart").fill("2027-03-01T12:00");
    await user.settle();
    assert.match(await user.textOf("#step-list"), /Turnpike/);
    assert.match(await user.textOf("#summary"), /Arrives at 12:0\d,/);
    await user.press("Travel at any time");
    assert.equal(user.address.get("depart_at"), null);
    assert.ok(await user.page.getByLabel("Shortest").isDisabled());

    const prepared = await serveTestMap("--metrics", "car,shortest");
    test.after(prepared.stop);
    const other = await visit(prepared.url);
    await other.open(ACROSS);
    await other.choose("Best way", "Shortest");
    assert.match(await other.textOf("#summary"), /The shortest way/);
    await other.page.close();
  });

  it("colours just the stretch that has the label", async () => {
    await user.open(ACROSS);
    const [left, right] = await user.page.locator(".chosen-line.hue-toll").evaluate((path) => {
      const box = path.getBoundingClientRect();
      return [box.left, box.right];
    });
    assert.ok(Math.abs(left - (await user.pixelOf([10, 0])).x) < 5);
    assert.ok(Math.abs(right - (await user.pixelOf([10.04, 0])).x) < 5);
  });

  it("follows a drag, takes a stop where the route is pulled, and removes it", async () => {
    await user.open(ACROSS);
    await user.drag(EAST, SOUTH_ROAD, () =>
      user.page.locator(".chosen-line.hue-unpaved").waitFor({ state: "attached" }),
    );
    assertNear(user.stops, [WEST, SOUTH_ROAD]);

    await user.open(ACROSS);
    await user.drag(TOLL_ROAD, NORTH_ROAD);
    assertNear(user.stops, [WEST, NORTH_ROAD, EAST]);
    assert.match(await user.textOf("#step-list"), /Arrive at B[^]*Arrive at C/);
    await user.press("Remove stop B");
    await user.press("Reverse the stops");
    assertNear(user.stops, [EAST, WEST]);
    await user.clickMap(TOLL_ROAD, YARD);
    assertNear(user.stops, [EAST, TOLL_ROAD, WEST, YARD]);
    await user.page.getByRole("button", { name: /^Stop A/ }).click({ button: "right" });
    assertNear(user.stops, [TOLL_ROAD, WEST, YARD]);
  });

  it("takes typed stops, and refuses what is no place", async () => {
    await user.open(VIEW);
    await user.type("Stop A", " 9.996  0 ");
    await user.type("Stop B", "10.044, 95");
    assert.equal(await user.count("#stops :invalid"), 1);
    await user.type("Stop B", "10.044, 0");
    assert.deepEqual(user.stops, [WEST, EAST]);
    assert.equal(await user.page.getByRole("textbox", { name: "Stop A" }).inputValue(), "West Street");
  });

  it("finds stops by name, and shows the lanes", async () => {
    await user.open(VIEW);
    await user.page.getByRole("textbox", { name: "Stop A" }).fill("no such street");
    await user.page.getByText("No street or place here has that name.").waitFor();
    await user.type("Stop A", "WEST str");
    await user.page.waitForURL(/stops=/);
    await user.page.getByRole("textbox", { name: "Stop B" }).fill("alert & co");
    await user.page.getByRole("option", { name: ODD_NAME }).click();
    await user.settle();
    assertNear(user.stops, [WEST, NORTH_ROAD]);
    await user.page.getByRole("img", { name: "Use lane 1 of 2 from the left" }).waitFor();
  });

  it("sets the rules of an option that is picked", async () => {
    await user.open(ACROSS);
    await user.press(/^No toll/);
    assert.equal(user.address.get("avoid"), "toll");
    assert.match(await user.textOf("#option-list [aria-pressed=true]"), /^No toll/);
    await user.press(/^Fastest/);
    assert.equal(user.address.get("avoid"), null);
  });

  it("takes a discouraged road only where it is worth it", async () => {
    await user.open(ACROSS);
    await user.choose("Toll", "Discourage");
    assert.match(await user.textOf("#summary"), /less toll road/);
    await user.open(`stops=${WEST};${ISLAND}&discourage=ferry&${VIEW}`);
    assert.match(await user.textOf("#summary"), /the ferry is worth it/);
    assert.match(await user.textOf("#step-list"), /take the ferry Puffin[^]*Leave the ferry/);
  });

  it("goes round an area that is drawn, until it is moved away", async () => {
    await user.open(ACROSS);
    await user.press("Avoid an area");
    await user.clickMap([10.016, -0.003], [10.024, -0.003], [10.02, 0.004], [10.016, -0.003]);
    assert.equal(user.address.get("avoid_area")?.split(",").length, 6);
    assert.match(await user.textOf("#summary"), /clear of the area/);
    await user.drag([10.02, 0.004], [10.02, -0.006]);
    assert.match(await user.textOf("#summary"), /cost nothing[^]*toll/);
    await user.press("Remove area 1");
    assert.equal(await user.count("path.area:not(.draft)"), 0);
    assert.equal(user.stops.length, 2);
  });

  it("explains what leaves no route, and lifts it", async () => {
    await user.open(`stops=${WEST};${ISLAND}&avoid=toll,ferry&${VIEW}`);
    assert.match(await user.textOf("#summary"), /No route[^]*avoids every ferry\./);
    await user.press("Allow ferry");
    assert.equal(user.address.get("avoid"), "toll");
    assert.equal(await user.count(".chosen-line.hue-ferry"), 1);

    await user.open(`stops=${WEST};${EAST}&avoid_area=10.01,-0.02,10.02,0.02&${VIEW}`);
    await user.press("Remove the area");
    assert.match(await user.textOf("#summary"), /km toll/);
  });

  it("keeps a tall vehicle from a low bridge, and warns when told not to", async () => {
    await user.open(`stops=${WEST};${YARD}&${VIEW}`);
    await user.page.getByLabel("Vehicle", { exact: true }).selectOption("truck");
    await user.settle();
    assert.match(await user.textOf("#summary"), /No route[^]*height of 4 m/);
    await user.press(/^Size/);
    await user.type("Height", "2,9 m");
    assert.match(await user.textOf("#step-list"), /Low Bridge/);
    await user.type("Height", "3.1");
    await user.press("Ignore height");
    assert.match(await user.textOf("#summary"), /ignores height limits/);
    await user.page.getByLabel("Vehicle", { exact: true }).selectOption("bus");
    assert.equal(user.address.get("height"), null);
    await user.press(/^Size/);
  });

  it("paints the roads in light and dark, and lights up a label", async () => {
    await user.open(VIEW);
    const [plain, north] = [await user.paintAt(TOLL_ROAD), await user.paintAt(NORTH_ROAD)];
    assert.ok(plain[3] === 255 && plain[0] > 200);
    assert.equal((await user.paintAt([10.02, 0.004]))[3], 0);
    await user.press("Show on the map: Toll");
    assert.deepEqual(await user.paintAt(TOLL_ROAD), [0xf2, 0x70, 0x0c, 255]);
    assert.deepEqual(await user.paintAt(NORTH_ROAD), north);

    await user.page.emulateMedia({ colorScheme: "dark" });
    await user.press("Show on the map: Toll");
    assert.ok((await user.paintAt(TOLL_ROAD))[0] < 128);
    await user.page.emulateMedia({ colorScheme: "light" });
  });

  it("draws isochrones", async () => {
    await user.open(ACROSS);
    await user.choose("What to find", "Isochrone");
    assert.deepEqual([await user.count(".isochrone.ring-2"), await user.count(".chosen-line")], [1, 0]);
    await user.clickMap(NORTH_ROAD);
    await user.choose("Direction", "Towards");
    await user.page.getByRole("slider").press("ArrowLeft");
    await user.settle();
    assert.match(await user.textOf("#summary"), /6 min to A/);
    const { features } = JSON.parse(await user.download("GeoJSON"));
    assert.deepEqual(
      features.map(({ properties }) => properties.minutes),
      [2, 4, 6],
    );
  });

  it("shows what an address holds, and names what it cannot honour", async () => {
    await user.open(`${ACROSS}&vehicle=bus&avoid=Toll,dragons&allow=private&weight=7.5&show=ferry`);
    assert.match(await user.textOf("#hint"), /avoid=dragons/);
    await user.choose("Unpaved", "Discourage");
    const read = async () => [await user.page.locator("aside").ariaSnapshot(), await user.pixelOf(WEST)];
    const shown = await read();
    assert.match(String(shown[0]), /Size: 3\.2 m, 7\.5 t[^]*less toll road[^]*1 changed/);
    await user.page.reload();
    await user.settle();
    assert.deepEqual(await read(), shown);
  });

  it("exports the route, and a street named <script> stays text", async () => {
    await user.open(`stops=${WEST};${NORTH_ROAD}&avoid=toll&${VIEW}`);
    assert.ok((await user.textOf("#step-list")).includes(`onto ${ODD_NAME}`));
    assert.deepEqual([await user.count("body script"), await user.count("body img")], [0, 1]);

    const { DOMParser } = new JSDOM().window;
    const gpx = new DOMParser().parseFromString(await user.download("GPX"), "text/xml");
    assert.equal(gpx.querySelectorAll("wpt name")[1].textContent, ODD_NAME);
    const saved = JSON.parse(await user.download("GeoJSON"));
    assert.equal(gpx.querySelectorAll("trkpt").length, saved.features[0].geometry.coordinates.length);

    await user.press("Copy as curl");
    await user.page.getByText("Copied").waitFor();
    const command = await user.page.evaluate(() => navigator.clipboard.readText());
    const url = /^curl '([^']+avoid=toll[^']*)'$/.exec(command)?.[1] ?? assert.fail(command);
    assert.deepEqual(await (await fetch(url)).json(), saved);
  });

  it("says when the server is gone, and recovers", async () => {
    await user.open(ACROSS);
    await user.page.context().setOffline(true);
    await user.choose("Toll", "Avoid");
    assert.match(await user.textOf("#summary"), /does not answer/);
    assert.equal(await user.count(".chosen-line"), 0);
    await user.page.context().setOffline(false);
    await user.press("Try again");
    await user.page.locator("#summary .price").waitFor();
  });

  it("works by keyboard alone", async () => {
    await user.open(`map=14/${WEST}`);
    await user.page.reload();
    await user.settle();
    await user.keys("Tab", "Tab", "Enter");
    assert.ok(await user.page.locator("#crosshair").isVisible());
    for (let step = 0; step < 7; step++) {
      const before = user.page.url();
      await user.keys("ArrowRight");
      await user.page.waitForURL((url) => url.href !== before);
    }
    await user.keys("Enter");
    assertNear(user.stops, [WEST, EAST]);

    const toll = user.page.getByRole("radiogroup", { name: "Toll" }).locator(":focus");
    for (let tabs = 0; tabs < 30 && (await toll.count()) === 0; tabs++) await user.page.keyboard.press("Tab");
    await user.keys("ArrowRight", "ArrowRight");
    assert.equal(user.address.get("avoid"), "toll");

    await user.page.getByRole("button", { name: /^Stop B/ }).focus();
    await user.keys("Shift+ArrowUp");
    assertNear(user.stops, [WEST, [EAST[0], 0.0043]]);
    await user.keys("Delete");
    assertNear(user.stops, [WEST]);
  });

  it("works on a phone", async () => {
    const viewport = { width: 360, height: 700 };
    const phone = await visit(server.url, { viewport, deviceScaleFactor: 2, isMobile: true, hasTouch: true });
    await phone.open(VIEW);
    for (const place of [
      [10.008, 0],
      [10.032, 0],
    ]) {
      const { x, y } = await phone.pixelOf(place);
      await phone.page.touchscreen.tap(x, y);
      await phone.settle();
    }
    assert.equal(phone.stops.length, 2);
    const avoid = phone.page.getByRole("radiogroup", { name: "Toll" }).getByLabel("Avoid");
    const box = (await avoid.boundingBox()) ?? assert.fail();
    assert.ok(box.x + box.width <= viewport.width && box.y + box.height <= viewport.height);
    assert.equal(await phone.page.locator("#panel").evaluate((panel) => panel.scrollWidth), viewport.width);
    await avoid.tap();
    await phone.page.locator("#summary .price").waitFor();
    const density = await phone.page
      .locator(".leaflet-roads-pane canvas")
      .evaluate((/** @type {HTMLCanvasElement} */ canvas) => canvas.width / canvas.clientWidth);
    assert.equal(density, 2);
    await phone.page.close();
  });

  it("lays a raster background under the routes, if the server names one", async (test) => {
    const tiles = `${server.url}/raster/{z}/{x}/{y}.png`;
    const other = await serveTestMap("--background-tiles", tiles, "--background-attribution", "<b>Ours</b>");
    test.after(other.stop);
    const guest = await visit(other.url);
    const body = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';
    await guest.page.route("**/raster/14/*/*.png", (route) =>
      route.fulfill({ contentType: "image/svg+xml", body }),
    );
    await guest.open(ACROSS);
    await guest.page.locator(".leaflet-tile-loaded").first().waitFor();
    assert.match(await guest.textOf(".leaflet-control-attribution"), /OpenStreetMap.*<b>Ours<\/b>/);
    assert.equal((await guest.paintAt(NORTH_ROAD))[3], 0);
    await guest.page.close();
    assert.ok(guest.troubles.splice(0).every((foreign) => foreign.startsWith(`${server.url}/raster/`)));
  });
});
