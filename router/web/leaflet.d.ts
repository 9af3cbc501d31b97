// The build takes leaflet.js from Debian's libjs-leaflet.
export * from "leaflet";
