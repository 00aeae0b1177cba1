// Reads the numbers that data.rs wrote.

/** @typedef {[number, number, number]} Vector */
/** @typedef {[number, number, number]} Rgb */
/** @typedef {"edge" | "ink" | "circle" | "overlay" | "rim" | "outside"} Ink */
/** @typedef {{cell: number, area: number, moment: Vector, centre: Vector}} Wide */
/** @typedef {ReturnType<typeof readScene>} Scene */

/** @param {string} base64 */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

/** @param {string} json */
function readScene(json) {
  const data = JSON.parse(json);
  const floats = (/** @type {string} */ name) => new Float64Array(decode(data[name]));
  const integers = (/** @type {string} */ name) => new Uint32Array(decode(data[name]));
  const sizes = integers("sizes");
  const starts = new Uint32Array(sizes.length + 1);
  sizes.forEach((size, cell) => (starts[cell + 1] = starts[cell] + size));
  /** @type {Wide[]} */
  const wide = data.wide;
  return {
    /** x, y, z of each vertex. */
    vertices: floats("vertices"),
    /** Cell i has the corners from starts[i] up to starts[i + 1]. */
    starts,
    corners: integers("corners"),
    /** Pairs of vertex numbers. */
    edges: integers("edges"),
    marked: new Set(integers("marked")),
    markedEdges: integers("markedEdges"),
    /** The edges that only one cell of a partial mesh has. */
    rim: integers("rim"),
    /** Red, green, blue of each cell. */
    colours: new Uint8Array(decode(data.colours)),
    errors: data.errors === null ? null : floats("errors"),
    /** The cells to fill, bottom first. */
    order: integers("order"),
    /** The cells with an error or a mark, worst first. */
    ranking: integers("ranking"),
    wide: new Map(wide.map((region) => [region.cell, region])),
    /** x, y, z, radius of each circle. */
    circles: floats("circles"),
    /** The place and the velocity of each arrow, fastest first. */
    arrows: floats("arrows"),
    overlayVertices: floats("overlayVertices"),
    overlayEdges: integers("overlayEdges"),
    front: /** @type {[Vector, Vector, Vector]} */ (data.front),
    /** The magnification at the start. */
    zoom: /** @type {number} */ (data.zoom),
    /** The width of a typical cell, in radians. */
    spacing: /** @type {number} */ (data.spacing),
    partial: /** @type {boolean} */ (data.partial),
    /** Whether the sphere near its north pole stands for a plane. */
    planar: /** @type {boolean} */ (data.planar),
    inks: /** @type {Record<Ink, Rgb>} */ (data.inks),
  };
}

/**
 * @param {Float64Array} numbers
 * @param {number} offset
 * @returns {Vector}
 */
function vectorAt(numbers, offset) {
  return [numbers[offset], numbers[offset + 1], numbers[offset + 2]];
}

/**
 * A cell's corners, looked up in `vertices`.
 * @param {Scene} scene
 * @param {Float64Array} vertices
 * @param {number} cell
 */
function ringOf(scene, vertices, cell) {
  const corners = scene.corners.subarray(scene.starts[cell], scene.starts[cell + 1]);
  return Array.from(corners, (vertex) => vectorAt(vertices, 3 * vertex));
}
