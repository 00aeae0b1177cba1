// Paints the cells, edges and circles into a raster.

/** With more circles than this in view, they would only hide the cells. */
const MOST_CIRCLES = 3000;

class Globe {
  /**
   * @param {Scene} scene
   * @param {Camera} camera
   */
  constructor(scene, camera) {
    this.scene = scene;
    this.camera = camera;
    this.raster = new Raster(1, 1);
    /** Pixels of the canvas in one CSS pixel. */
    this.density = 1;
    /** The width of a typical cell in view, in CSS pixels. */
    this.spacing = 1;
    this.circlesHidden = false;
    this.viewed = new Float64Array(scene.vertices.length);
    this.viewedOverlay = new Float64Array(scene.overlayVertices.length);
    this.points = new Float64Array(64);
  }

  paint() {
    const { scene, camera } = this;
    if (this.raster.width !== camera.width || this.raster.height !== camera.height) {
      this.raster = new Raster(camera.width, camera.height);
    }
    /** @type {Vector[]} */
    const horizon = [[1, 0, 0]];
    followHorizon(camera, 2 * Math.PI, horizon);
    const outside = pack(...scene.inks.outside);
    this.raster.clear(scene.planar ? outside : pack(255, 255, 255));
    if (scene.partial && !scene.planar) {
      const disc = Float64Array.from(horizon.flatMap(camera.pixel));
      this.raster.fill(disc, disc.length, -1, outside);
    }
    camera.viewAll(scene.vertices, this.viewed);
    camera.viewAll(scene.overlayVertices, this.viewedOverlay);
    const area = Math.min(Math.PI * camera.scale ** 2, camera.width * camera.height);
    this.spacing = Math.sqrt(area / Math.max(1, this.fillCells())) / this.density;
    if (scene.partial) {
      this.spacing = Math.min(this.spacing, (scene.spacing * camera.scale) / this.density);
    }
    this.drawEdges(this.viewed, scene.edges, scene.inks.edge, 0.8);
    this.drawEdges(this.viewed, scene.rim, scene.inks.rim, 4, 1.2);
    this.drawEdges(this.viewed, scene.markedEdges, scene.inks.ink, 2.4);
    this.drawEdges(this.viewedOverlay, scene.overlayEdges, scene.inks.overlay, 1.5);
    this.drawCircles();
    if (!scene.planar) this.drawRun(horizon, scene.inks.edge, 1.5);
  }

  /** The squared length, in view space, below which an arc is as good as its chord. */
  get straight() {
    return (8 * TOLERANCE) / this.camera.scale;
  }

  /** Returns the number of cells in view. */
  fillCells() {
    const { viewed, raster, straight, camera } = this;
    const { order, starts, corners, colours, wide } = this.scene;
    const scale = camera.scale,
      midX = camera.width / 2,
      midY = camera.height / 2;
    let count = 0;
    for (let i = 0; i < order.length; i++) {
      const cell = order[i],
        start = starts[cell],
        end = starts[cell + 1];
      if (start === end) continue;
      let left = 1,
        right = -1,
        low = 1,
        high = -1,
        far = 1,
        near = -1;
      for (let corner = start; corner < end; corner++) {
        const at = 3 * corners[corner],
          x = viewed[at],
          y = viewed[at + 1],
          z = viewed[at + 2];
        left = Math.min(left, x);
        right = Math.max(right, x);
        low = Math.min(low, y);
        high = Math.max(high, y);
        far = Math.min(far, z);
        near = Math.max(near, z);
      }
      // A narrow cell bulges out of its corners' box by less than half the squared diagonal.
      const bulge = ((right - left) ** 2 + (high - low) ** 2 + (near - far) ** 2) / 2;
      const hidden =
        near < 0 ||
        (Math.max(left, -right) - bulge) * scale > midX ||
        (Math.max(low, -high) - bulge) * scale > midY;
      const region = wide.size > 0 ? wide.get(cell) : undefined;
      if (hidden && !region) continue;
      count++;
      let length = 0;
      if (far >= 0 && 2 * bulge < straight && !region) {
        const points = this.room(end - start);
        for (let corner = start; corner < end; corner++) {
          points[length++] = midX + viewed[3 * corners[corner]] * scale;
          points[length++] = midY - viewed[3 * corners[corner] + 1] * scale;
        }
      } else {
        const polygon = traceCell(camera, ringOf(this.scene, viewed, cell), region);
        const points = this.room(polygon.length);
        for (const point of polygon) {
          points[length++] = midX + point[0] * scale;
          points[length++] = midY - point[1] * scale;
        }
      }
      const colour = pack(colours[3 * cell], colours[3 * cell + 1], colours[3 * cell + 2]);
      if (length > 0) raster.fill(this.points, length, cell, colour);
    }
    return count;
  }

  /**
   * Scratch space for a polygon.
   * @param {number} corners
   */
  room(corners) {
    if (this.points.length < 2 * corners) this.points = new Float64Array(4 * corners);
    return this.points;
  }

  /**
   * Lines thin out as cells shrink, so that the colours still show between them.
   * @param {Float64Array} viewed
   * @param {Uint32Array} edges
   * @param {Rgb} ink
   * @param {number} thickness In CSS pixels, where there is room.
   * @param {number} thinnest In CSS pixels.
   */
  drawEdges(viewed, edges, ink, thickness, thinnest = 0) {
    const { raster, straight, camera, density, spacing } = this;
    const scale = camera.scale,
      midX = camera.width / 2,
      midY = camera.height / 2;
    const colour = pack(...ink);
    for (let i = 0; i < edges.length; i += 2) {
      const a = 3 * edges[i],
        b = 3 * edges[i + 1],
        az = viewed[a + 2],
        bz = viewed[b + 2];
      if (az < 0 && bz < 0) continue;
      const ax = viewed[a],
        ay = viewed[a + 1],
        bx = viewed[b],
        by = viewed[b + 1];
      const squared = (ax - bx) ** 2 + (ay - by) ** 2 + (az - bz) ** 2;
      // An arc strays from its chord by at most a quarter of the chord's squared length.
      if ((Math.abs(ax + bx) - Math.abs(ax - bx) - squared / 2) * scale > 2 * midX) continue;
      if ((Math.abs(ay + by) - Math.abs(ay - by) - squared / 2) * scale > 2 * midY) continue;
      const size = Math.max(spacing, (Math.sqrt(squared) * scale) / density);
      const pen = Math.max(thinnest, thickness * Math.min(1, size / 30));
      if (squared < straight && az >= 0 && bz >= 0) {
        const x = midX + ax * scale,
          y = midY - ay * scale;
        raster.line(x, y, midX + bx * scale, midY - by * scale, colour, pen * density);
      } else {
        this.drawRun(traceArc(camera, [ax, ay, az], [bx, by, bz]), ink, pen);
      }
    }
  }

  drawCircles() {
    const { scene, camera } = this;
    const viewRadius = Math.asin(
      Math.min(1, Math.hypot(camera.width, camera.height) / 2 / camera.scale),
    );
    /** @type {[Vector, number][]} */
    const crossing = [];
    /** @type {Vector[]} */
    const centres = [];
    let length = 0;
    for (let i = 0; i < scene.circles.length; i += 4) {
      const centre = camera.view(vectorAt(scene.circles, i)),
        radius = scene.circles[i + 3];
      if (camera.shows(centre)) centres.push(centre);
      const distance = Math.atan2(Math.sqrt(centre[0] ** 2 + centre[1] ** 2), centre[2]);
      const width = Math.abs(Math.sin(radius));
      if (width * camera.scale > 1 && Math.abs(distance - radius) < viewRadius) {
        crossing.push([centre, radius]);
        length += Math.min(2 * Math.PI * width, 2 * viewRadius);
      }
      this.circlesHidden = Math.max(crossing.length, centres.length) > MOST_CIRCLES;
      if (this.circlesHidden) return;
    }
    // The more of the view the circles would cover, the thinner they are.
    const covered = (length * this.density) / (Math.PI * viewRadius ** 2 * camera.scale);
    const pen = Math.min(1, this.spacing / 30, 0.06 / covered);
    for (const [centre, radius] of crossing) {
      this.drawRun(traceCircle(camera, centre, radius), scene.inks.circle, pen);
    }
    const half = Math.min(1.75, Math.max(0.75, this.spacing / 16)) * this.density;
    for (const [x, y] of centres.map(camera.pixel)) {
      this.raster.line(x - half, y, x + half, y, pack(...scene.inks.circle), 2 * half);
    }
  }

  /**
   * @param {Vector[]} run
   * @param {Rgb} ink
   * @param {number} thickness In CSS pixels.
   */
  drawRun(run, ink, thickness) {
    const { scale, width, height } = this.camera;
    const colour = pack(...ink);
    for (let i = 1; i < run.length; i++) {
      const x0 = width / 2 + run[i - 1][0] * scale,
        y0 = height / 2 - run[i - 1][1] * scale;
      const x1 = width / 2 + run[i][0] * scale,
        y1 = height / 2 - run[i][1] * scale;
      this.raster.line(x0, y0, x1, y1, colour, thickness * this.density);
    }
  }

  /**
   * Shows the raster with one cell outlined, and leaves the raster as it was.
   * @param {CanvasRenderingContext2D} context
   * @param {number} cell -1 for none.
   */
  show(context, cell) {
    const { raster, scene, camera } = this;
    const ring = cell < 0 ? [] : ringOf(scene, this.viewed, cell);
    const runs = ring.map((a, i) => traceArc(camera, a, ring[(i + 1) % ring.length]));
    const saved = runs.length > 0 ? raster.pixels.slice() : [];
    for (const run of runs) this.drawRun(run, [255, 255, 255], 5);
    for (const run of runs) this.drawRun(run, scene.inks.ink, 2);
    context.putImageData(raster.image, 0, 0);
    raster.pixels.set(saved);
  }
}
