// An orthographic camera. View space has x to the right, y up and z towards the viewer.

/** The globe's radius at the start, as a fraction of the canvas's shorter side. */
const HOME_RADIUS = 0.46;
/** At this magnification, rounding a coordinate still moves it by far less than a pixel. */
const MOST_ZOOM = 1e10;
/** A plane's view may grow or stray by this many times its first size, which hides the curvature. */
const PLANE_LEEWAY = 3;

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => Vector} */
const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** @type {(a: Vector, s: number, b: Vector, t: number) => Vector} */
const mix = (a, s, b, t) => [a[0] * s + b[0] * t, a[1] * s + b[1] * t, a[2] * s + b[2] * t];

/** @type {(a: Vector, b: Vector) => number} */
const chord = (a, b) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** @type {(v: Vector, otherwise: Vector) => Vector} */
const unit = (v, otherwise) => {
  const length = Math.sqrt(dot(v, v));
  return length > 0 ? [v[0] / length, v[1] / length, v[2] / length] : otherwise;
};

/** @type {(v: Vector) => Vector} */
const eastOf = (v) => unit([-v[1], v[0], 0], [0, 1, 0]);

class Camera {
  /** @param {Scene} scene */
  constructor({ front, zoom, planar }) {
    this.home = { axes: front, zoom };
    this.planar = planar;
    this.leastZoom = planar ? zoom / PLANE_LEEWAY : 0.5;
    /** @type {[Vector, Vector, Vector]} Right, up and out. */
    this.axes = front;
    this.zoom = zoom;
    this.width = 1;
    this.height = 1;
  }

  /** The globe's radius, in pixels of the canvas. */
  get scale() {
    return this.zoom * HOME_RADIUS * Math.min(this.width, this.height);
  }

  /** @type {(v: Vector) => Vector} */
  view = (v) => [dot(v, this.axes[0]), dot(v, this.axes[1]), dot(v, this.axes[2])];

  /**
   * Writes the view of every point.
   * @param {Float64Array} points
   * @param {Float64Array} viewed
   */
  viewAll(points, viewed) {
    const [[a, b, c], [d, e, f], [g, h, k]] = this.axes;
    for (let i = 0; i < points.length; i += 3) {
      const x = points[i],
        y = points[i + 1],
        z = points[i + 2];
      viewed[i] = a * x + b * y + c * z;
      viewed[i + 1] = d * x + e * y + f * z;
      viewed[i + 2] = g * x + h * y + k * z;
    }
  }

  /** @type {(viewed: Vector) => [number, number]} */
  pixel = (v) => [this.width / 2 + v[0] * this.scale, this.height / 2 - v[1] * this.scale];

  /** @type {(viewed: Vector) => boolean} */
  shows = (v) =>
    v[2] >= 0 &&
    Math.abs(v[0]) * this.scale <= this.width / 2 &&
    Math.abs(v[1]) * this.scale <= this.height / 2;

  /**
   * The point under a pixel, in view space; off the globe, the nearest point of the horizon.
   * @type {(x: number, y: number) => Vector}
   */
  under = (x, y) => {
    const right = (x - this.width / 2) / this.scale,
      up = (this.height / 2 - y) / this.scale;
    return unit([right, up, Math.sqrt(Math.max(0, 1 - right * right - up * up))], [0, 0, 1]);
  };

  /**
   * Turns the globe the short way, so that what was seen at `from` is seen at `to`.
   * @param {Vector} from
   * @param {Vector} to
   */
  turn(from, to) {
    // Two reflections make the rotation; it takes no angle, so tiny turns keep their precision.
    const middle = unit(mix(from, 1, to, 1), to);
    const [right, up, out] = this.axes;
    const carried = (/** @type {Vector} */ axis) => {
      const once = mix(axis, 1, to, -2 * dot(axis, to));
      const [x, y, z] = mix(once, 1, middle, -2 * dot(once, middle));
      return mix(mix(right, x, up, y), 1, out, z);
    };
    const newOut = unit(carried([0, 0, 1]), out);
    const newUp = unit(cross(newOut, carried([1, 0, 0])), up);
    this.axes = [cross(newUp, newOut), newUp, newOut];
    if (this.planar) {
      const start = this.home.axes[2];
      const allowed = Math.min(1, PLANE_LEEWAY / this.home.zoom / chord(start, newOut));
      this.face(unit(mix(start, 1 - allowed, newOut, allowed), start));
    }
  }

  /**
   * Centres a point, with north up, or y in a plane.
   * @param {Vector} centre
   */
  face(centre) {
    const right = this.planar ? unit(cross([0, 1, 0], centre), [1, 0, 0]) : eastOf(centre);
    this.axes = [right, cross(centre, right), centre];
  }

  /**
   * Magnifies, keeping what is under the pixel in place if that is on the globe.
   * @param {number} factor
   * @param {number} x
   * @param {number} y
   */
  magnify(factor, x = this.width / 2, y = this.height / 2) {
    const before = this.under(x, y);
    this.zoom = Math.min(MOST_ZOOM, Math.max(this.leastZoom, this.zoom * factor));
    const after = this.under(x, y);
    if (before[2] > 0 && after[2] > 0) this.turn(before, after);
  }

  /**
   * Centres a point, and frames everything within a few times `reach` of it.
   * @param {Vector} centre
   * @param {number} reach
   */
  visit(centre, reach) {
    this.face(centre);
    this.zoom = Math.min(MOST_ZOOM, Math.max(1, this.home.zoom / 2, 0.25 / reach));
  }
}
