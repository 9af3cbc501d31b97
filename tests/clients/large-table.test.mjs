import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { startServer } from "../support/server.mjs";
import { placesOnRoads } from "./places.mjs";

describe("a large table through fetch", () => {
  const side = 1100;
  let server, places;
  const table = (coordinates, encoding) =>
    fetch(`${server.url}/table/v1/driving/${coordinates.join(";")}?annotations=duration,distance`, {
      headers: { "Accept-Encoding": encoding },
    });
  before(async () => {
    server = await startServer();
    places = await placesOnRoads(server.url, 13);
  });
  after(() => server.stop());

  for (const encoding of ["identity", "gzip"]) {
    it(`is streamed as ${encoding}, and repeats the small table of its places`, async () => {
      const whole = await table(places, encoding);
      assert.ok(whole.headers.has("content-length"));
      const small = await whole.json();

      const repeat = (items) => Array.from({ length: side }, (_, at) => items[at % places.length]);
      const streamed = await table(repeat(places), encoding);
      assert.equal(streamed.headers.get("transfer-encoding"), "chunked");
      assert.equal(streamed.headers.get("content-encoding") ?? "identity", encoding);
      assert.deepEqual(await streamed.json(), {
        ...small,
        distances: repeat(small.distances.map(repeat)),
        destinations: repeat(small.destinations),
        durations: repeat(small.durations.map(repeat)),
        sources: repeat(small.sources),
      });
    });
  }
});
