// Shares the keys between the DOM's controls and the canvas. SDL listens on the window and cancels the
// keys that it takes, so those meant for the DOM are stopped before it.

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import('./app.js').AppWindow} view
 */
export function routeKeys(canvas, view) {
  const controls = /** @type {HTMLElement} */ (document.getElementById('controls'));
  let afterEscape = false;
  /** @param {KeyboardEvent} event */
  const route = (event) => {
    // Tab moves among the canvas's widgets, and after Escape it leaves the canvas.
    const leaving = event.key === 'Tab' && (afterEscape || event.target === document.body);
    if (leaving || controls.contains(/** @type {Node} */ (event.target))) {
      event.stopImmediatePropagation();
    }
    if (event.type === 'keydown' && event.key !== 'Shift') {
      afterEscape = event.key === 'Escape';
    }
  };
  addEventListener('keydown', route, true);
  addEventListener('keypress', route, true);
  // Ctrl and the wheel zoom the page.
  addEventListener('wheel', (event) => event.ctrlKey && event.stopImmediatePropagation(), true);
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  canvas.addEventListener(
    'pointerdown',
    () => view.wantsText() || canvas.focus({ preventScroll: true }),
  );
}

/**
 * A phone shows its keyboard only for a DOM field, so an unseen one stands in for the canvas's.
 * @param {HTMLCanvasElement} canvas
 * @param {import('./app.js').AppWindow} view
 * @returns {() => void} Call it after each frame.
 */
export function offerTouchKeyboard(canvas, view) {
  const field = /** @type {HTMLInputElement} */ (document.getElementById('touch-keyboard'));
  // Backspace in an empty field sends no event.
  const padding = '_'.repeat(256);
  let sent = padding;
  let touched = false;
  // Keyboards that compose words rewrite what they typed, so only the difference is passed on.
  field.addEventListener('input', () => {
    let same = 0;
    while (same < sent.length && sent[same] === field.value[same]) {
      same += 1;
    }
    Array.from(sent.slice(same), () => view.type('\b'));
    view.type(field.value.slice(same));
    sent = field.value;
  });
  const follow = () => {
    const focused = document.activeElement === field;
    if (touched && view.wantsText() && !focused) {
      field.value = sent = padding;
      field.focus({ preventScroll: true });
    } else if (focused && !view.wantsText()) {
      canvas.focus({ preventScroll: true });
    }
  };
  canvas.addEventListener('pointerup', ({ pointerType }) => {
    touched = pointerType !== 'mouse';
    // iOS raises its keyboard only for a focus that is given inside a touch.
    field.blur();
    follow();
  });
  return follow;
}
