import { test } from "node:test";

import { checkNavigation } from "./navigation.mjs";

test("Ferrostar guides a driver through the made-up town", (t) => checkNavigation(t, 8));
