// Reads the lines of a Mapbox Vector Tile, version 2.

/** @typedef {string | number | boolean} Value */

/**
 * @typedef {object} Feature
 * @property {Record<string, Value>} properties
 * @property {number[][]} lines Each is x, y, x, y…, from 0 to 1 across the tile.
 */

const utf8 = new TextDecoder();

/** A cursor in a protocol buffer. */
class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  varint() {
    for (let value = 0, scale = 1; ; scale *= 128) {
      if (this.isDone) throw new Error("The tile is cut short.");
      const byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** @returns {Generator<{ field: number, number: number, bytes: Uint8Array }>} */
  *fields() {
    while (!this.isDone) {
      const key = this.varint();
      const type = key & 7;
      const number = type === 1 ? 8 : type === 5 ? 4 : this.varint();
      const start = this.at;
      if (type !== 0) this.at += number;
      if (this.at > this.bytes.length) throw new Error("The tile is cut short.");
      yield { field: key >> 3, number, bytes: this.bytes.subarray(start, this.at) };
    }
  }
}

/** @param {number} number */
const unzigzag = (number) => (number % 2 ? -(number + 1) / 2 : number / 2);

/**
 * @param {Uint8Array} message
 * @returns {Value}
 */
function readValue(message) {
  const [{ field, number, bytes }] = new Reader(message).fields();
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  if (field === 1) return utf8.decode(bytes);
  if (field === 2) return view.getFloat32(0, true);
  if (field === 3) return view.getFloat64(0, true);
  if (field === 6) return unzigzag(number);
  return field === 7 ? number !== 0 : number;
}

/**
 * @param {Reader} commands
 * @param {number} extent
 */
function readLines(commands, extent) {
  const MOVE_TO = 1;
  /** @type {number[][]} */
  const lines = [];
  for (let x = 0, y = 0; !commands.isDone;) {
    const command = commands.varint();
    for (let count = command >> 3; count > 0; count--) {
      if ((command & 7) === MOVE_TO) lines.push([]);
      x += unzigzag(commands.varint());
      y += unzigzag(commands.varint());
      lines[lines.length - 1].push(x / extent, y / extent);
    }
  }
  return lines;
}

/** @param {Uint8Array} message */
function readLayer(message) {
  const fields = [...new Reader(message).fields()];
  const all = (/** @type {number} */ wanted) => fields.filter(({ field }) => field === wanted);
  const keys = all(3).map(({ bytes }) => utf8.decode(bytes));
  const values = all(4).map(({ bytes }) => readValue(bytes));
  const extent = all(5)[0]?.number ?? 4096;
  return all(2).map((entry) => {
    /** @type {Feature} */
    const feature = { properties: {}, lines: [] };
    for (const { field, bytes } of new Reader(entry.bytes).fields()) {
      const packed = new Reader(bytes);
      while (field === 2 && !packed.isDone)
        feature.properties[keys[packed.varint()]] = values[packed.varint()];
      if (field === 4) feature.lines = readLines(packed, extent);
    }
    return feature;
  });
}

/**
 * @param {Uint8Array} tile
 * @returns {Feature[]} Those of all layers.
 */
export const readTile = (tile) =>
  [...new Reader(tile).fields()].flatMap(({ field, bytes }) => (field === 3 ? readLayer(bytes) : []));
