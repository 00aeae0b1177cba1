// Turns arcs, circles and cells in view space into polylines, which are fine only where the canvas
// shows them. Cells are closed along the horizon by the method of clip.rs.

/** How far a polyline may stray from its curve, in pixels. */
const TOLERANCE = 0.2;
/** Even off the canvas no chord is longer, so that a polygon's area stays about right. */
const LONGEST_CHORD = 0.3;

/** A sum of unit vectors shorter than this is mostly rounding error, and has no direction. */
const ANTIPODAL = 1e-14;

/** @type {(a: Vector, b: Vector) => Vector} */
const midway = (a, b) => {
  const sum = mix(a, 1, b, 1);
  return dot(sum, sum) < ANTIPODAL ** 2 ? eastOf(a) : unit(sum, a);
};

/**
 * Appends a circular arc from `a`, which is already in `run`, to `b`.
 * @param {Camera} camera
 * @param {Vector} a
 * @param {Vector} b
 * @param {(a: Vector, b: Vector) => Vector} halve Finds the middle of a piece of the arc.
 * @param {Vector[]} run
 */
function flatten(camera, a, b, halve, run) {
  const middle = halve(a, b),
    scale = camera.scale;
  const stray = Math.hypot(middle[0] - (a[0] + b[0]) / 2, middle[1] - (a[1] + b[1]) / 2);
  const outside = (/** @type {number} */ axis, /** @type {number} */ size) =>
    (Math.abs(a[axis] + b[axis]) - Math.abs(a[axis] - b[axis]) - 2 * stray) * scale > size + 16;
  const fine = stray * scale < TOLERANCE || outside(0, camera.width) || outside(1, camera.height);
  if (fine && chord(a, b) < LONGEST_CHORD) {
    run.push(b);
  } else {
    flatten(camera, a, middle, halve, run);
    flatten(camera, middle, b, halve, run);
  }
}

/**
 * The part of a great-circle arc that faces the viewer, both ends included.
 * @param {Camera} camera
 * @param {Vector} a
 * @param {Vector} b
 * @returns {Vector[]}
 */
function traceArc(camera, a, b) {
  if (dot(a, b) < -0.5) {
    const middle = midway(a, b);
    return traceArc(camera, a, middle).concat(traceArc(camera, middle, b));
  }
  if (a[2] < 0 && b[2] < 0) return [];
  const horizon = unit(mix(a, Math.abs(b[2]), b, Math.abs(a[2])), a);
  const run = [a[2] < 0 ? horizon : a];
  flatten(camera, run[0], b[2] < 0 ? horizon : b, midway, run);
  return run;
}

/**
 * Appends a stretch of the horizon that begins at the last point of `run`.
 * @param {Camera} camera
 * @param {number} sweep Anticlockwise, in radians.
 * @param {Vector[]} run
 */
function followHorizon(camera, sweep, run) {
  const [x, y] = run[run.length - 1],
    from = Math.atan2(y, x),
    steps = Math.ceil(Math.abs(sweep));
  for (let step = 1; step <= steps; step++) {
    const bearing = from + (sweep * step) / steps;
    flatten(camera, run[run.length - 1], [Math.cos(bearing), Math.sin(bearing), 0], midway, run);
  }
}

/**
 * A polygon that paints a cell under the nonzero rule.
 * @param {Camera} camera
 * @param {Vector[]} ring
 * @param {Wide | undefined} wide
 */
function traceCell(camera, ring, wide) {
  const runs = ring
    .map((a, i) => traceArc(camera, a, ring[(i + 1) % ring.length]))
    .filter((run) => run.length > 0);
  /** @type {Vector[]} */
  const polygon = [];
  runs.forEach((run, i) => {
    for (const point of run) polygon.push(point);
    const [x, y] = run[run.length - 1],
      [toX, toY] = runs[(i + 1) % runs.length][0];
    if (x !== toX || y !== toY) {
      followHorizon(camera, Math.atan2(x * toY - y * toX, x * toX + y * toY), polygon);
    }
  });
  if (!wide) return polygon;

  let area = 0;
  polygon.forEach(([x, y], i) => {
    const [toX, toY] = polygon[(i + 1) % polygon.length];
    area += (x * toY - y * toX) / 2;
  });
  const turns = Math.round((camera.view(wide.moment)[2] / 2 + wide.area / 4 - area) / Math.PI);
  if (turns !== 0) {
    // The way out to the horizon is also the way back, so it encloses nothing.
    polygon.push(...polygon.slice(0, 1), [1, 0, 0]);
    followHorizon(camera, 2 * Math.PI * turns, polygon);
    polygon.push([1, 0, 0]);
  }
  return polygon;
}

/**
 * The part of a circle that faces the viewer.
 * @param {Camera} camera
 * @param {Vector} centre
 * @param {number} radius
 */
function traceCircle(camera, centre, radius) {
  const width = Math.sin(radius),
    height = Math.cos(radius);
  const east = eastOf(centre),
    north = cross(centre, east);
  /** @type {(bearing: Vector) => Vector} */
  const towards = (bearing) => mix(centre, height, bearing, width);
  /** @type {(a: Vector, b: Vector) => Vector} */
  const halve = (a, b) =>
    towards(unit(mix(mix(a, 1, b, 1), width, centre, -2 * height * width), east));
  // The point at angle t from the north has z = level + swing cos t.
  const level = centre[2] * height,
    swing = north[2] * width;
  /** @type {Vector[]} */
  const run = [];
  if (level + Math.abs(swing) <= 0) return run;
  const half = level >= Math.abs(swing) ? Math.PI : Math.acos(-level / Math.abs(swing));
  for (let step = -2; step <= 2; step++) {
    const angle = (half * step) / 2 + (swing < 0 ? Math.PI : 0);
    const point = towards(mix(north, Math.cos(angle), east, Math.sin(angle)));
    if (run.length === 0) run.push(point);
    else flatten(camera, run[run.length - 1], point, halve, run);
  }
  return run;
}
