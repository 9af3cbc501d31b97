// What the page reads of the server's replies. `/openapi.json` has them in full.

/** Longitude, then latitude. */
export type Place = [number, number];

export interface Label {
  name: string;
  description: string;
  open_at_ends: boolean;
}

export interface Vehicle {
  name: string;
  aliases: string[];
  avoids: string[];
  discourages: Record<string, number>;
  metric: string;
  size: Record<string, number>;
}

export interface Dataset {
  bounds: [west: number, south: number, east: number, north: number];
  labels: Label[];
  metrics: string[];
  vehicles: Vehicle[];
  example?: Place[];
}

export interface Info {
  attribution: string;
  attribution_url: string;
  datasets: Dataset[];
}

export interface Config {
  background_tiles: string | null;
  background_attribution: string | null;
}

export interface Line {
  type: "LineString";
  coordinates: Place[];
}

export interface Step {
  mode: string;
  driving_side: string;
  distance: number;
  geometry: Line;
  maneuver: { type: string; modifier?: string; instruction: string };
  intersections: { lanes?: { indications: string[]; valid: boolean }[] }[];
}

export interface Route {
  geometry: Line;
  weight: number;
  weight_name: string;
  duration: number;
  distance: number;
  arrival?: string;
  labels: Record<string, number>;
  legs: { steps: Step[]; annotation: { labels: string[][] } }[];
  /** From `compare` alone. */
  avoids?: string[];
}

export interface Waypoint {
  name: string;
  location: Place;
  distance: number;
}

export interface Routes {
  routes: Route[];
  waypoints: Waypoint[];
}

export interface Isochrones {
  features: {
    type: "Feature";
    geometry: { type: "Polygon" | "MultiPolygon"; coordinates: unknown[] };
    properties: { minutes: number; waypoint: Waypoint };
  }[];
}

export interface NamedPlaces {
  places: { name: string; kind: string; location: Place; distance: number }[];
}

export interface Refusal {
  code: string;
  message: string;
  blocked_by?: string[];
  warnings?: { code: string; message: string }[];
}

/** Has the members of one kind of reply, and lacks those of the others. */
export type Reply = Partial<Routes & Isochrones & NamedPlaces & Refusal>;
