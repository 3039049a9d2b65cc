// A very small game whose state changes its music.

import { openQuern } from './quern.js';

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** Both from 0 to 1, with y from the top. */
const firefly = { x: 0.2, y: 0.4 };
/** @type {import('./quern.js').Player | undefined} */
let music;
let place = 'meadow';

/**
 * @param {number} x
 * @param {number} y
 */
function flyTo(x, y) {
  firefly.x = Math.min(Math.max(x, 0), 1);
  firefly.y = Math.min(Math.max(y, 0), 1);
  element('firefly').style.left = `${100 * firefly.x}%`;
  element('firefly').style.top = `${100 * firefly.y}%`;
  if (!music) {
    return;
  }
  const entered = firefly.x < 0.5 ? 'meadow' : 'cave';
  if (entered !== place) {
    place = entered;
    music.setScene(place, 'beat');
  }
  const brightness = Math.round(400 * 2 ** (5 * (1 - firefly.y)));
  music.setLane('air', 'lowpass', brightness);
  element('state').textContent = `In the ${place}, with the choir open to ${brightness} Hz`;
}

async function start() {
  // Browsers let a context start only from a click or a key.
  const context = new AudioContext();
  // A link copied from Quern works in place of this text.
  const piece = await (await fetch('example-music.json')).text();
  music = await openQuern(context, piece);
  music.node.connect(context.destination);
  music.play();
  flyTo(firefly.x, firefly.y);
}

element('start').addEventListener('click', () => {
  element('start').hidden = true;
  start().catch((error) => {
    element('state').textContent = error.message;
    element('start').hidden = false;
  });
});

element('world').addEventListener('pointermove', ({ clientX, clientY }) => {
  const { left, top, width, height } = element('world').getBoundingClientRect();
  flyTo((clientX - left) / width, (clientY - top) / height);
});

/** @type {Record<string, [number, number]>} */
const STEPS = {
  ArrowLeft: [-0.05, 0],
  ArrowRight: [0.05, 0],
  ArrowUp: [0, -0.05],
  ArrowDown: [0, 0.05],
};

addEventListener('keydown', (event) => {
  if (event.key in STEPS) {
    event.preventDefault();
    flyTo(firefly.x + STEPS[event.key][0], firefly.y + STEPS[event.key][1]);
  }
});

flyTo(firefly.x, firefly.y);
