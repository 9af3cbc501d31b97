import { test } from "node:test";

import { needsRealMaps, realMap } from "../support/server.mjs";
import { checkDirections } from "./wording.mjs";

for (const name of ["monaco", "baltimore", "helsinki", "liechtenstein"]) {
  test(`osrm-text-instructions words every step on ${name}`, needsRealMaps, (t) =>
    checkDirections(t, realMap(name)),
  );
}
