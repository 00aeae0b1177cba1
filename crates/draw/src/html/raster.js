// Fills polygons and draws lines in plain arrays. Without a GPU, canvas paths are too slow for
// large meshes, and their single-precision coordinates fail at deep zoom.

/** @type {(red: number, green: number, blue: number) => number} */
const pack = (red, green, blue) => (255 << 24) | (blue << 16) | (green << 8) | red;

class Raster {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    /** The cell at the centre of each pixel, or -1. */
    this.cells = new Int32Array(width * height).fill(-1);
    this.crossings = new Int32Array(64);
  }

  /** @param {number} colour */
  clear(colour) {
    this.pixels.fill(colour);
    this.cells.fill(-1);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  cellAt(x, y) {
    const inside = x >= 0 && y >= 0 && x < this.width && y < this.height;
    return inside ? this.cells[Math.floor(y) * this.width + Math.floor(x)] : -1;
  }

  /**
   * Paints the pixels whose centres the polygon winds round.
   * @param {Float64Array} points x, y of each corner.
   * @param {number} length How many of those numbers to use.
   * @param {number} cell
   * @param {number} colour
   */
  fill(points, length, cell, colour) {
    const { width, height, pixels, cells } = this;
    if (this.crossings.length < length) this.crossings = new Int32Array(length);
    const crossings = this.crossings;
    let top = Infinity,
      bottom = -Infinity;
    for (let i = 1; i < length; i += 2) {
      top = Math.min(top, points[i]);
      bottom = Math.max(bottom, points[i]);
    }
    const lastRow = Math.min(height - 1, Math.floor(bottom - 0.5)) | 0;
    for (let row = Math.min(height, Math.max(0, Math.ceil(top - 0.5))) | 0; row <= lastRow; row++) {
      const y = row + 0.5;
      let count = 0;
      for (let i = 0, j = length - 2; i < length; j = i, i += 2) {
        const rises = points[i + 1] <= y;
        if (rises === points[j + 1] <= y) continue;
        // Starting from the upper end gives the cells on both sides of an edge the same answer.
        const a = rises ? i : j,
          b = rises ? j : i;
        const along = (y - points[a + 1]) / (points[b + 1] - points[a + 1]);
        const x = Math.ceil(points[a] + (points[b] - points[a]) * along - 0.5);
        // The column, with the direction in the lowest bit, kept sorted.
        const crossing = (Math.max(0, Math.min(width, x)) << 1) | (rises ? 1 : 0);
        let place = count++;
        for (; place > 0 && crossings[place - 1] > crossing; place--) {
          crossings[place] = crossings[place - 1];
        }
        crossings[place] = crossing;
      }
      for (let i = 0, winding = 0; i + 1 < count; i++) {
        winding += crossings[i] & 1 ? 1 : -1;
        if (winding === 0) continue;
        const end = row * width + (crossings[i + 1] >> 1);
        for (let at = row * width + (crossings[i] >> 1); at < end; at++) {
          pixels[at] = colour;
          cells[at] = cell;
        }
      }
    }
  }

  /**
   * Blends in an antialiased line.
   * @param {number} x0
   * @param {number} y0
   * @param {number} x1
   * @param {number} y1
   * @param {number} colour
   * @param {number} thickness In pixels; under 1 it comes out fainter.
   */
  line(x0, y0, x1, y1, colour, thickness) {
    const { width, height, pixels } = this;
    // Step along u, the axis on which the line is longer, and cover a short span of v.
    const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
    const u0 = steep ? y0 : x0,
      u1 = steep ? y1 : x1,
      v0 = steep ? x0 : y0,
      v1 = steep ? x1 : y1;
    const uSize = steep ? height : width,
      vSize = steep ? width : height;
    const uStride = steep ? width : 1,
      vStride = steep ? 1 : width;
    const first = Math.max(0, Math.ceil(Math.min(u0, u1) - 0.5));
    const end = Math.min(uSize, Math.ceil(Math.max(u0, u1) - 0.5));
    if (first >= end) return;
    const slope = (v1 - v0) / (u1 - u0);
    const half = (thickness / 2) * Math.sqrt(1 + slope * slope);
    const redBlue = colour & 0xff00ff,
      green = colour & 0xff00;
    for (let u = first | 0; u < end; u++) {
      const middle = v0 + (u + 0.5 - u0) * slope;
      const low = Math.max(0, middle - half),
        high = Math.min(vSize, middle + half);
      if (low >= high) continue;
      for (let v = low | 0; v < high; v++) {
        const ink = ((Math.min(high, v + 1) - Math.max(low, v)) * 256) | 0;
        const at = u * uStride + v * vStride,
          old = pixels[at];
        pixels[at] =
          (255 << 24) |
          (((Math.imul(old & 0xff00ff, 256 - ink) + Math.imul(redBlue, ink)) >>> 8) & 0xff00ff) |
          ((((old & 0xff00) * (256 - ink) + green * ink) >>> 8) & 0xff00);
      }
    }
  }
}
