// window.quern. docs/api.md describes it.

import { renderOffline } from '../audio/audio-engine.js';

/**
 * @typedef {object} Running
 * @property {import('./app.js').App} app
 * @property {import('./audio-device.js').AudioDevice} audio
 */

const TIMINGS = ['now', 'beat', 'bar'];
/** Over all speakers: 1 GiB of floats. */
const MOST_RENDERED_SAMPLES = 2 ** 28;

/**
 * @template T
 * @param {import('./app.js').Outcome<T>} outcome
 */
export function valueOf({ error, value }) {
  if (error !== undefined) {
    throw new Error(error);
  }
  return /** @type {T} */ (value);
}

/**
 * @param {import('./app.js').App} app
 * @param {string | number} scene
 */
function sceneIndex(app, scene) {
  const names = app.scenes();
  const index = typeof scene === 'number' ? scene : names.indexOf(scene);
  if (names[index] === undefined) {
    throw new Error(`There is no scene ${JSON.stringify(scene)}.`);
  }
  return index;
}

/**
 * @param {Running} running
 * @param {number} seconds
 * @param {number} rate
 */
async function render({ app, audio }, seconds, rate) {
  if (!Number.isFinite(seconds) || seconds <= 0 || !Number.isInteger(rate)) {
    throw new Error('render takes a positive number of seconds and a whole sample rate.');
  }
  // The script is taken at the moment that the sounds are there, before anything else can change.
  const script = valueOf(
    await new Promise((resolve) => app.whenLoaded(() => resolve(app.renderScript(rate)))),
  );
  const frames = Math.round(seconds * rate);
  if (frames * script.speakers > MOST_RENDERED_SAMPLES) {
    throw new Error('render gives at most 2^28 samples. Use Export for more.');
  }
  return renderOffline({ ...script, module: await audio.module(), frames, rate });
}

/** @param {Promise<Running>} starting */
export function makeApi(starting) {
  /** @type {Running | undefined} */
  let running;
  const ready = starting.then((started) => void (running = started));
  // The page itself explains a failure, so nobody has to listen.
  ready.catch(() => {});
  const app = () => {
    if (!running) {
      throw new Error('Quern has not started. Await quern.ready first.');
    }
    return running.app;
  };

  return Object.freeze({
    ready,
    /** @param {string} text */
    async load(text) {
      await ready;
      if (typeof text !== 'string') {
        throw new Error('load takes text: JSON, a chart, a link, seed:N or preset:NAME.');
      }
      valueOf(app().load(text));
      await new Promise((resolve) => app().whenLoaded(() => resolve(undefined)));
    },
    patch: () => JSON.parse(app().patch()),
    link: () => valueOf(app().link()),
    async play() {
      await ready;
      valueOf(await new Promise((resolve) => app().play(resolve)));
    },
    async stop() {
      await ready;
      app().stop();
    },
    /**
     * @param {number} seconds
     * @param {number} [rate]
     */
    render: async (seconds, rate = 48000) => render(await starting, seconds, rate),
    status: () => ({ ...app().status(), transport: crossOriginIsolated ? 'shared' : 'messages' }),
    /** @param {string} name */
    locate: (name) => app().window().locate(String(name)),
    widgets: () => app().window().widgets(),
    scenes: () => app().scenes(),
    /**
     * @param {string | number} scene
     * @param {string} [when]
     */
    scene(scene, when = 'now') {
      if (!TIMINGS.includes(when)) {
        throw new Error('A scene changes "now", or at the next "beat" or "bar".');
      }
      valueOf(app().recallScene(sceneIndex(app(), scene), TIMINGS.indexOf(when)));
    },
    /**
     * @param {string | number} from
     * @param {string | number} to
     * @param {number} amount
     */
    morph(from, to, amount) {
      if (!Number.isFinite(amount)) {
        throw new Error('morph takes an amount from 0 to 1.');
      }
      valueOf(app().morph(sceneIndex(app(), from), sceneIndex(app(), to), amount));
    },
  });
}
