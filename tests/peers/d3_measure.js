// Reads {"map": GeoJSON, "sites": [[lon, lat], ...]}. Prints each cell's area, and the sites in it.
import { readFileSync } from "node:fs";
import { geoArea, geoContains } from "d3-geo";

const { map, sites } = JSON.parse(readFileSync(0, "utf8"));
const measure = (cell) => ({
  area: geoArea(cell),
  sites: [...sites.keys()].filter((site) => geoContains(cell, sites[site])),
});
console.log(JSON.stringify(map.features.map(measure)));
