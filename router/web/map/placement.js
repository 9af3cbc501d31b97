// Finds room on the canvas for what is written along roads.

/** @typedef {{ x: number, y: number, angle: number }} Pose */

const CELL = 4;
const [FREE, CLAIMED, RESERVED] = [0, 1, 2];

/** A line that can be walked by distance. */
export class Track {
  /** @param {number[]} line x, y, x, y… in pixels. */
  constructor(line) {
    this.line = line;
    this.distances = [0];
    this.length = 0;
    for (let at = 2; at < line.length; at += 2)
      this.distances.push((this.length += Math.hypot(line[at] - line[at - 2], line[at + 1] - line[at - 1])));
  }

  /**
   * @param {number} distance
   * @returns {Pose}
   */
  at(distance) {
    const { distances, line } = this;
    let [low, high] = [0, distances.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (distances[middle] <= distance) low = middle;
      else high = middle;
    }
    const share = (distance - distances[low]) / (distances[high] - distances[low] || 1);
    const [x, y] = [line[2 * low], line[2 * low + 1]];
    const [dx, dy] = [line[2 * high] - x, line[2 * high + 1] - y];
    return { x: x + share * dx, y: y + share * dy, angle: Math.atan2(dy, dx) };
  }

  /**
   * Distances `step` apart, from the middle outwards, at which something `width` long fits.
   * @param {number} width
   * @param {number} step
   */
  *stations(width, step) {
    for (let offset = 0; 2 * offset + width <= this.length; offset += step) {
      yield this.length / 2 + offset;
      if (offset > 0) yield this.length / 2 - offset;
    }
  }

  /**
   * An upright pose for a text, if the line is straight enough there. Text is never bent letter by letter,
   * which would tear apart the scripts whose letters join.
   * @param {number} distance
   * @param {number} width
   * @returns {Pose | undefined}
   */
  straightAt(distance, width) {
    const points = [-0.5, -0.25, 0, 0.25, 0.5].map((share) => this.at(distance + share * width));
    const [first, , , , last] = points;
    const angle = Math.atan((last.y - first.y) / (last.x - first.x));
    const [x, y] = [(points[1].x + points[3].x) / 2, (points[1].y + points[3].y) / 2];
    const isNear = (/** @type {Pose} */ at) =>
      Math.abs((at.y - y) * Math.cos(angle) - (at.x - x) * Math.sin(angle)) < 4.5;
    const isStraight = Math.hypot(last.x - first.x, last.y - first.y) > 0.9 * width && points.every(isNear);
    return isStraight ? { x, y, angle } : undefined;
  }
}

/** Knows which parts of a canvas are taken. */
export class Room {
  /** @type {Map<string, Pose[]>} */
  #placed = new Map();

  /** @param {{ x: number, y: number }} extent */
  constructor(extent) {
    this.columns = Math.ceil(extent.x / CELL);
    this.rows = Math.ceil(extent.y / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /**
   * Off the canvas it is -1.
   * @param {number} x
   * @param {number} y
   */
  #cellAt(x, y) {
    const [column, row] = [Math.floor(x / CELL), Math.floor(y / CELL)];
    return column >= 0 && column < this.columns && row >= 0 && row < this.rows
      ? row * this.columns + column
      : -1;
  }

  /**
   * Takes a turned rectangle, if all of it is free and no other with this `key` lies within `apart` pixels.
   * @param {Pose} pose Its centre.
   * @param {number} width
   * @param {number} height
   * @param {string} key
   * @param {number} apart
   */
  claim(pose, width, height, key, apart) {
    const twins = this.#placed.get(key) ?? [];
    if (twins.some(({ x, y }) => Math.hypot(x - pose.x, y - pose.y) < apart)) return false;
    const [cos, sin] = [Math.cos(pose.angle), Math.sin(pose.angle)];
    const cells = [];
    for (let along = -width / 2; along <= width / 2; along += CELL - 1)
      for (let across = -height / 2; across <= height / 2; across += CELL - 1) {
        const cell = this.#cellAt(pose.x + along * cos - across * sin, pose.y + along * sin + across * cos);
        if (this.cells[cell] !== FREE) return false;
        cells.push(cell);
      }
    for (const cell of cells) this.cells[cell] = CLAIMED;
    if (apart > 0) this.#placed.set(key, [...twins, pose]);
    return true;
  }

  /** @param {number[]} line x, y, x, y… */
  reserve(line) {
    for (let at = 2; at < line.length; at += 2) {
      const [x0, y0, x1, y1] = line.slice(at - 2, at + 2);
      const isOutside = Math.max(x0, x1) < 0 || Math.min(x0, x1) > this.columns * CELL;
      const steps = isOutside ? 0 : Math.ceil(Math.hypot(x1 - x0, y1 - y0) / 2);
      for (let step = 0; step < steps; step++)
        this.cells[this.#cellAt(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps)] = RESERVED;
    }
  }

  /** @param {Pose} pose */
  isReservedAt({ x, y }) {
    return this.cells[this.#cellAt(x, y)] === RESERVED;
  }
}
