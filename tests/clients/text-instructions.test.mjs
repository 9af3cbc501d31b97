import { test } from "node:test";

import { checkDirections } from "./wording.mjs";

test("osrm-text-instructions words every step in the made-up town", (t) => checkDirections(t));
