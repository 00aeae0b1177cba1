// d3-geo-voronoi as a builder: laguerre trial --lonlat -- node adapters/d3/builder.js

import { createInterface } from "node:readline";
import { geoVoronoi } from "d3-geo-voronoi";

function build({ lonlat, radii }) {
  if (!lonlat || radii) return { skip: "d3-geo-voronoi needs --lonlat, and takes no radii" };
  try {
    return geoVoronoi(lonlat).polygons();
  } catch (error) {
    return { error: String(error) };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  console.log(JSON.stringify({ id: request.id, ...build(request) }));
}
