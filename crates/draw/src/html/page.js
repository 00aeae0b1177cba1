// Connects the globe to the page: buttons, keys, readouts and redrawing.

const EARTH_RADIUS = 6371008.8;
/** A dense screen gets no more pixels than this, since each one is painted in script. */
const MOST_PIXELS = 3e6;

const element = (/** @type {string} */ id) =>
  /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {number} angle */
function onEarth(angle) {
  const metres = angle * EARTH_RADIUS;
  const [factor, name] = metres >= 1000 ? [1e-3, "km"] : metres >= 1 ? [1, "m"] : [1e3, "mm"];
  return `${Number((metres * factor).toPrecision(3))} ${name} on Earth`;
}

/**
 * @param {number} error
 * @param {boolean} planar
 */
function describeError(error, planar) {
  if (error === 0) return "0";
  if (error === Infinity) return "infinite";
  return `${error.toExponential(2)} ${planar ? "in the file's units" : `rad (${onEarth(error)})`}`;
}

/**
 * @param {Scene} scene
 * @param {number} cell
 */
function describeCell(scene, cell) {
  if (cell < 0) return "";
  const error = scene.errors ? `, error ${describeError(scene.errors[cell], scene.planar)}` : "";
  return `cell ${cell}${error}${scene.marked.has(cell) ? ", marked" : ""}`;
}

/** @param {Globe} globe */
function describeView({ camera, circlesHidden }) {
  const hint = circlesHidden ? ". Zoom in to see the circles." : "";
  if (camera.planar) {
    const zoom = Number((camera.zoom / camera.home.zoom).toPrecision(3));
    return `x to the right, y up; magnified ${zoom}×${hint}`;
  }
  const [x, y, z] = camera.axes[2];
  const digits = Math.max(1, Math.ceil(Math.log10(camera.zoom)));
  /** @type {(angle: number, sides: string) => string} */
  const degrees = (angle, sides) =>
    `${Math.abs((angle * 180) / Math.PI).toFixed(digits)}°${sides[angle < 0 ? 1 : 0]}`;
  const place = `${degrees(Math.atan2(z, Math.hypot(x, y)), "NS")} ${degrees(Math.atan2(y, x), "EW")}`;
  const across = 2 * Math.asin(Math.min(1, camera.width / 2 / camera.scale));
  return `${place}; the view spans ${onEarth(across)}${hint}`;
}

function start() {
  const scene = readScene(element("data").textContent ?? "");
  const canvas = /** @type {HTMLCanvasElement} */ (element("globe"));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const camera = new Camera(scene);
  const globe = new Globe(scene, camera);
  let symbols = new Path2D();
  let stale = true,
    scheduled = false,
    rank = -1;
  /** @type {() => number} The cell to outline and describe, or -1. */
  let chosen = () => -1;

  function frame() {
    scheduled = false;
    if (stale) {
      globe.paint();
      symbols = traceSymbols(globe);
      element("view").textContent = describeView(globe);
      stale = false;
    }
    globe.show(context, chosen());
    drawSymbols(context, globe, symbols);
    const description = describeCell(scene, chosen());
    if (element("cell").textContent !== description) element("cell").textContent = description;
  }

  function redraw() {
    if (!scheduled) requestAnimationFrame(frame);
    scheduled = true;
  }

  function moved() {
    stale = true;
    redraw();
  }

  /** @param {number} to A place in the ranking. */
  function visit(to) {
    if (scene.ranking.length === 0) return;
    rank = to % scene.ranking.length;
    camera.visit(...locate(scene, scene.ranking[rank]));
    chosen = () => scene.ranking[rank];
  }

  /** @type {(right: number, down: number) => void} */
  const pan = (right, down) => {
    const step = Math.min(camera.width, camera.height) / 12;
    const target = camera.under(camera.width / 2 + right * step, camera.height / 2 + down * step);
    camera.turn(target, [0, 0, 1]);
    chosen = () => globe.raster.cellAt(camera.width / 2, camera.height / 2);
  };

  /** @type {{button?: string, keys: string[], run: () => void}[]} */
  const commands = [
    { button: "worst", keys: ["w", "W"], run: () => visit(0) },
    { button: "next", keys: ["n", "N"], run: () => visit(rank + 1) },
    { button: "home", keys: ["0"], run: () => Object.assign(camera, camera.home) },
    { button: "in", keys: ["+", "="], run: () => camera.magnify(2) },
    { button: "out", keys: ["-", "_"], run: () => camera.magnify(0.5) },
    { keys: ["ArrowLeft"], run: () => pan(-1, 0) },
    { keys: ["ArrowRight"], run: () => pan(1, 0) },
    { keys: ["ArrowUp"], run: () => pan(0, -1) },
    { keys: ["ArrowDown"], run: () => pan(0, 1) },
  ];
  for (const { button, run } of commands) {
    if (!button) continue;
    element(button).addEventListener("click", () => {
      run();
      moved();
    });
  }
  for (const id of ["worst", "next"]) element(id).hidden = scene.ranking.length === 0;

  addEventListener("keydown", (event) => {
    const command = commands.find(({ keys }) => keys.includes(event.key));
    if (!command || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    command.run();
    moved();
  });

  watchGestures(canvas, camera, moved, (pixel) => {
    chosen = () => (pixel ? globe.raster.cellAt(...pixel) : -1);
    redraw();
  });

  new ResizeObserver(() => {
    const width = Math.max(1, canvas.clientWidth),
      height = Math.max(1, canvas.clientHeight);
    globe.density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (width * height)));
    canvas.width = camera.width = Math.ceil(width * globe.density);
    canvas.height = camera.height = Math.ceil(height * globe.density);
    stale = true;
    frame();
  }).observe(canvas);
}

start();
