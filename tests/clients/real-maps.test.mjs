import { test } from "node:test";

import { needsRealMaps, realMap } from "../support/server.mjs";
import { checkNavigation } from "./navigation.mjs";
import { checkDirections } from "./wording.mjs";

for (const name of ["monaco", "baltimore", "helsinki", "liechtenstein"]) {
  test(`osrm-text-instructions words every step on ${name}`, needsRealMaps, (t) =>
    checkDirections(t, realMap(name)),
  );
}

test("Ferrostar guides a driver through monaco", needsRealMaps, (t) => checkNavigation(t, 4, realMap("monaco")));
