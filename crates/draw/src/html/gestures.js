// Moves the camera with the mouse or with fingers.

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {() => void} moved Called when the camera has moved.
 * @param {(pixel: [number, number] | null) => void} pointed Called with the pixel pointed at.
 */
function watchGestures(canvas, camera, moved, pointed) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();

  /** @type {(event: MouseEvent) => [number, number]} */
  const pixelOf = (event) => {
    const box = canvas.getBoundingClientRect();
    return [
      ((event.clientX - box.left) * camera.width) / box.width,
      ((event.clientY - box.top) * camera.height) / box.height,
    ];
  };

  /** The middle of the first two pointers, and the distance between them. */
  const grip = () => {
    const [a, b = a] = pressed.values();
    const spread = Math.hypot(a[0] - b[0], a[1] - b[1]);
    return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, spread };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event));
    pointed(pixelOf(event));
  });

  canvas.addEventListener("pointermove", (event) => {
    if (pressed.has(event.pointerId)) {
      const before = grip();
      pressed.set(event.pointerId, pixelOf(event));
      const after = grip();
      camera.turn(camera.under(before.x, before.y), camera.under(after.x, after.y));
      if (before.spread > 0 && after.spread > 0) {
        camera.magnify(after.spread / before.spread, after.x, after.y);
      }
      moved();
    }
    pointed(pixelOf(event));
  });

  canvas.addEventListener("pointerup", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));

  // A lifted finger also leaves, but what it tapped should stay on show.
  canvas.addEventListener("pointerleave", (event) => {
    if (event.pointerType === "mouse") pointed(null);
  });

  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad arrives as small wheel steps with the control key down.
      camera.magnify(2 ** (-pixels / (event.ctrlKey ? 60 : 200)), ...pixelOf(event));
      moved();
      pointed(pixelOf(event));
    },
    { passive: false },
  );
}
