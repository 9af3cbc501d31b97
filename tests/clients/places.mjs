/**
 * Draws places on the roads of the map that a server holds, the same ones in each run.
 * @param {string} url
 * @param {number} count
 * @returns {Promise<[number, number][]>} Longitudes and latitudes.
 */
export async function placesOnRoads(url, count) {
  const get = async (path) => (await fetch(url + path)).json();
  const [west, south, east, north] = (await get("/info")).datasets[0].bounds;
  let state = 1;
  const draw = (low, high) => low + ((high - low) * (state = (state * 48271) % 2147483647)) / 2147483647;

  const places = [];
  while (places.length < count) {
    const { waypoints } = await get(`/nearest/v1/driving/${draw(west, east)},${draw(south, north)}`);
    if (waypoints[0].distance < 500) places.push(waypoints[0].location);
  }
  return places;
}
