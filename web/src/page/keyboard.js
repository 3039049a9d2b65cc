// Shares the keys between the browser, the DOM's controls and the canvas. SDL listens on the window
// and cancels nearly every key that it sees, so those meant for others are stopped before it.

/** With Ctrl or Cmd, these edit. Every other letter is the browser's, and V must reach `paste`. */
const EDITING_KEYS = new Set(['a', 'c', 'x', 'y', 'z']);

/** @param {KeyboardEvent} event */
function isBrowserShortcut({ key, altKey, ctrlKey, metaKey }) {
  if (/^(F\d+|Browser.*|Media.*|Audio.*)$/.test(key)) {
    return true;
  }
  if (altKey) {
    return key === 'ArrowLeft' || key === 'ArrowRight' || key === 'Home' || key === 'd';
  }
  const leavesPage = key === 'Tab' || key === 'PageUp' || key === 'PageDown';
  const isShortcut = leavesPage || (key.length === 1 && !EDITING_KEYS.has(key.toLowerCase()));
  return (ctrlKey || metaKey) && isShortcut;
}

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
    if (leaving || isBrowserShortcut(event) || controls.contains(/** @type {Node} */ (event.target))) {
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
  canvas.addEventListener('pointerdown', () => view.wantsText() || canvas.focus({ preventScroll: true }));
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
  const pressBackspace = () => {
    for (const type of ['keydown', 'keyup']) {
      dispatchEvent(new KeyboardEvent(type, { key: 'Backspace', code: 'Backspace', keyCode: 8 }));
    }
  };
  // Keyboards that compose words rewrite what they typed, so only the difference is passed on.
  field.addEventListener('input', () => {
    let same = 0;
    while (same < sent.length && sent[same] === field.value[same]) {
      same += 1;
    }
    Array.from(sent.slice(same), pressBackspace);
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
