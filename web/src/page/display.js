// The canvas: its size, its WebGL context and the loop that draws it.

import { offerTouchKeyboard, routeKeys } from './keyboard.js';

/** While the tab is hidden no frames come, and the engine's reports must still be read. */
const BACKGROUND_MS = 100;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import('./app.js').AppWindow} view
 */
function followSize(canvas, view) {
  const resize = () => {
    view.resize(
      Math.max(canvas.clientWidth, 1),
      Math.max(canvas.clientHeight, 1),
      devicePixelRatio,
    );
    // Resizing clears the canvas, which must not show.
    view.frame();
  };
  const followRatio = () =>
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      'change',
      () => {
        resize();
        followRatio();
      },
      { once: true },
    );
  new ResizeObserver(resize).observe(canvas);
  followRatio();
}

/**
 * Draws the first frame and keeps the app going.
 * @param {import('./app.js').App} app
 * @param {HTMLCanvasElement} canvas
 * @param {(error: unknown) => void} onCrash
 */
export function runDisplay(app, canvas, onCrash) {
  const view = app.window();
  routeKeys(canvas, view);
  const followKeyboard = offerTouchKeyboard(canvas, view);
  followSize(canvas, view);

  const motion = matchMedia('(prefers-reduced-motion: reduce)');
  motion.onchange = () => view.setReducedMotion(motion.matches);
  view.setReducedMotion(motion.matches);

  canvas.addEventListener('webglcontextlost', (event) => {
    // Without this the browser never gives the context back.
    event.preventDefault();
    view.loseContext();
  });
  canvas.addEventListener('webglcontextrestored', () => view.restoreContext());

  let updatedAt = 0;
  let crashed = false;
  /** @param {boolean} draw */
  const step = (draw) => {
    if (crashed) {
      return;
    }
    try {
      updatedAt = performance.now();
      app.update();
      if (draw && view.frame()) {
        followKeyboard();
      }
    } catch (error) {
      crashed = true;
      onCrash(error);
    }
  };
  const animate = () => {
    requestAnimationFrame(animate);
    step(true);
  };
  setInterval(
    () => performance.now() - updatedAt > BACKGROUND_MS / 2 && step(false),
    BACKGROUND_MS,
  );
  animate();
}
