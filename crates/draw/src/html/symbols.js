// Draws what keeps its size as the globe is zoomed: the arrows, and the ring on the worst cell.

/** In CSS pixels. */
const ARROW_GAP = 24,
  SHORTEST_ARROW = 4,
  RING_RADIUS = 7;

/**
 * A cell's centre, and the longest chord from there to a corner.
 * @param {Scene} scene
 * @param {number} cell
 * @returns {[Vector, number]}
 */
function locate(scene, cell) {
  const wide = scene.wide.get(cell);
  if (wide) return [wide.centre, 2];
  const ring = ringOf(scene, scene.vertices, cell);
  const centre = unit(
    ring.reduce((sum, v) => mix(sum, 1, v, 1)),
    ring[0],
  );
  return [centre, ring.reduce((reach, v) => Math.max(reach, chord(v, centre)), 0)];
}

/**
 * The fastest arrow in view is about a cell long. Each square of a grid keeps only its fastest.
 * @param {Globe} globe
 */
function traceSymbols({ scene, camera, density, spacing }) {
  const path = new Path2D();
  const gap = ARROW_GAP * density,
    columns = Math.ceil(camera.width / gap) + 1;
  const taken = new Uint8Array(columns * (Math.ceil(camera.height / gap) + 1));
  let stretch = 0;
  for (let i = 0; i < scene.arrows.length; i += 6) {
    const at = camera.view(vectorAt(scene.arrows, i));
    if (!camera.shows(at)) continue;
    const [x, y] = camera.pixel(at),
      square = Math.floor(y / gap) * columns + Math.floor(x / gap);
    if (taken[square]) continue;
    taken[square] = 1;
    const velocity = camera.view(vectorAt(scene.arrows, i + 3));
    stretch ||= (Math.min(60, Math.max(28, spacing)) * density) / Math.hypot(...velocity);
    const dx = velocity[0] * stretch,
      dy = -velocity[1] * stretch,
      size = Math.hypot(dx, dy);
    if (size < SHORTEST_ARROW * density) continue;
    const head = Math.min(0.5, (6 * density) / size),
      tipX = x + dx,
      tipY = y + dy;
    path.moveTo(x, y);
    path.lineTo(tipX, tipY);
    for (const side of [0.55, -0.55]) {
      path.moveTo(tipX, tipY);
      path.lineTo(tipX - head * (dx + side * dy), tipY - head * (dy - side * dx));
    }
  }
  if (scene.ranking.length > 0) {
    const centre = camera.view(locate(scene, scene.ranking[0])[0]);
    if (camera.shows(centre)) {
      const [x, y] = camera.pixel(centre);
      path.moveTo(x + RING_RADIUS * density, y);
      path.arc(x, y, RING_RADIUS * density, 0, 2 * Math.PI);
    }
  }
  return path;
}

/**
 * Strokes the path in ink with a white halo, which shows on any colour.
 * @param {CanvasRenderingContext2D} context
 * @param {Globe} globe
 * @param {Path2D} path
 */
function drawSymbols(context, { scene, density }, path) {
  context.lineCap = "round";
  context.strokeStyle = "#fff";
  context.lineWidth = 3.2 * density;
  context.stroke(path);
  context.strokeStyle = `rgb(${scene.inks.ink})`;
  context.lineWidth = 1.4 * density;
  context.stroke(path);
}
