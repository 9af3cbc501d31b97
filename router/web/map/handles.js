import * as L from "../leaflet.js";
import { iconOf, latLngOf, placeOf } from "./view.js";

/** @import { Place } from "../replies.js" */

/**
 * @typedef {object} Handle
 * @property {Place} place
 * @property {string} title
 * @property {string} [text]
 * @property {(place: Place, isDragging: boolean) => void} move
 * @property {() => void} remove
 */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Markers that can be moved and removed, by hand or by key. They outlive a change, and so a drag does. */
export class Handles {
  /** @type {L.Marker[]} */
  #markers = [];
  /** @type {Handle[]} */
  #handles = [];
  /** @type {L.Marker | undefined} */
  #dragged;

  /**
   * @param {L.Map} map
   * @param {string} className
   * @param {number} zIndexOffset
   */
  constructor(map, className, zIndexOffset) {
    this.map = map;
    this.options = {
      icon: iconOf(className),
      draggable: true,
      autoPan: true,
      riseOnHover: true,
      zIndexOffset,
    };
  }

  /** @param {Handle[]} handles */
  show(handles) {
    this.#handles = handles;
    for (const marker of this.#markers.splice(handles.length)) {
      if (marker.getElement() === document.activeElement) this.map.getContainer().focus();
      marker.remove();
    }
    handles.forEach(({ place, title, text = "" }, at) => {
      const marker = (this.#markers[at] ??= this.#create(at, place));
      if (marker !== this.#dragged) marker.setLatLng(latLngOf(place));
      const ariaLabel = `${title}. Arrows move it, Delete removes it.`;
      Object.assign(marker.getElement() ?? {}, { textContent: text, role: "button", title, ariaLabel });
    });
  }

  /**
   * @param {number} at
   * @param {Place} place
   */
  #create(at, place) {
    const marker = L.marker(latLngOf(place), this.options).addTo(this.map);
    marker.on("drag dragend", ({ type }) => {
      this.#dragged = type === "drag" ? marker : undefined;
      this.#handles[at].move(placeOf(marker.getLatLng()), type === "drag");
    });
    marker.on("contextmenu", () => this.#handles[at].remove());
    // With no listener, a click would fall through to the map.
    marker.on("click", () => marker.getElement()?.focus());
    marker.getElement()?.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (arrow) {
        const step = L.point(arrow).multiplyBy(event.shiftKey ? 50 : 10);
        const latLng = this.map.unproject(this.map.project(marker.getLatLng()).add(step));
        this.#handles[at].move(placeOf(latLng), false);
        this.map.panInside(latLng, { padding: [40, 40] });
      } else if (event.key === "Delete" || event.key === "Backspace") this.#handles[at].remove();
      else return;
      event.preventDefault();
      event.stopPropagation();
    });
    return marker;
  }
}
