// Plays a Quern piece in the caller's own AudioContext, with no UI. quern.d.ts describes it.

import { AudioEngine } from '../audio/audio-engine.js';
import { MOST_OUTPUTS } from '../audio/engine-module.js';
import { compileModule, fetchBytes } from '../audio/standalone.js';
import { ClientModule } from './client-module.js';

/**
 * @typedef {import('./quern.js').Options} Options
 * @typedef {import('./quern.js').When} When
 * @typedef {import('./quern.js').Player} Player
 */

const EXCHANGE_MS = 20;
const MAILBOX_BYTES = 1 << 20;
const WHEN = ['now', 'beat', 'bar'];

/** @param {string} path */
const beside = (path) => new URL(path, import.meta.url);

/** @type {Promise<WebAssembly.Module[]> | undefined} */
let compiling;

/** Every player on a page shares the compiled code. */
function compileModules() {
  compiling ??= Promise.all(
    ['../quern-engine.wasm', './quern-embed.wasm'].map((path) => compileModule(beside(path))),
  ).catch((error) => {
    compiling = undefined;
    throw error;
  });
  return compiling;
}

/** @param {When} when */
function whenIndex(when) {
  if (!WHEN.includes(when)) {
    throw new Error(`"${when}" is not one of ${WHEN.join(', ')}`);
  }
  return WHEN.indexOf(when);
}

/**
 * @param {{ name?: string }[]} items
 * @param {string | number} wanted A name, or an index from 0.
 * @param {string} kind
 */
function indexIn(items, wanted, kind) {
  const index = items.findIndex(({ name }, at) => wanted === at || wanted === name);
  if (index < 0) {
    throw new Error(`the piece has no ${kind} ${JSON.stringify(wanted)}`);
  }
  return index;
}

/** @param {number} value */
function finite(value) {
  if (!Number.isFinite(value)) {
    throw new Error(`${value} is not a finite number`);
  }
  return value;
}

/** @implements {Player} */
class QuernPlayer {
  #engine;
  #client;
  #options;
  #timer;
  #mailbox = new Uint8Array(MAILBOX_BYTES);
  #loads = 0;
  /** @type {{ name?: string }[]} */
  #scenes = [];

  /**
   * @param {AudioEngine} engine
   * @param {ClientModule} client
   * @param {Options} options
   */
  constructor(engine, client, options) {
    this.#engine = engine;
    this.#client = client;
    this.#options = options;
    this.node = engine.node;
    client.wasm.quern_connect(this.node.context.sampleRate);
    this.#timer = setInterval(() => this.#exchange(), EXCHANGE_MS);
  }

  /** @param {string} text */
  async load(text) {
    const client = this.#client;
    client.check(client.request(text).quern_inspect());
    /** @type {{ factory?: string, file?: string }[]} */
    const sources = JSON.parse(client.answerText()).sources;
    const load = ++this.#loads;
    const sounds = await Promise.all(sources.map((source) => this.#fetchSound(source)));
    if (load !== this.#loads) {
      return;
    }
    sounds.forEach((sound, index) => {
      if (sound) {
        const { factory, file } = sources[index];
        client.check(
          client.request(new Uint8Array(sound)).quern_stage_sound(index),
          factory ?? file,
        );
      }
    });
    this.#send(client.request(text).quern_load());
    this.#scenes = this.patch().scenes ?? [];
  }

  play() {
    this.#client.wasm.quern_play();
    this.#exchange();
  }

  stop() {
    this.#client.wasm.quern_stop();
    this.#exchange();
  }

  get scenes() {
    return this.#scenes.map(({ name }) => name ?? '');
  }

  /**
   * @param {string | number} scene
   * @param {When} when
   */
  setScene(scene, when = 'now') {
    const index = indexIn(this.#scenes, scene, 'scene');
    this.#send(this.#client.wasm.quern_scene(index, whenIndex(when)));
  }

  /**
   * @param {string | number} from
   * @param {string | number} to
   * @param {number} amount
   */
  morph(from, to, amount) {
    const ends = [from, to].map((scene) => indexIn(this.#scenes, scene, 'scene'));
    this.#send(this.#client.wasm.quern_morph(...ends, Math.min(Math.max(finite(amount), 0), 1)));
  }

  /**
   * @param {string | number} stream
   * @param {string} name
   * @param {import('./quern.js').Lane} lane
   * @param {When} when
   */
  setLane(stream, name, lane, when = 'now') {
    const index = indexIn(this.patch().streams, stream, 'stream');
    const wasm = this.#client.request(`${name} ${JSON.stringify(lane)}`);
    this.#send(wasm.quern_set_lane(index, whenIndex(when)));
  }

  /**
   * @param {string} address
   * @param {number} value
   * @param {When} when
   */
  set(address, value, when = 'now') {
    this.#send(this.#client.request(address).quern_set(finite(value), whenIndex(when)));
  }

  /** @param {string} address */
  get(address) {
    const value = this.#client.request(address).quern_get();
    return Number.isNaN(value) ? undefined : value;
  }

  /** @param {ArrayLike<number>} message */
  midi(message) {
    this.#client.request(Uint8Array.from(message)).quern_midi();
    this.#exchange();
  }

  patch() {
    this.#client.wasm.quern_patch();
    return JSON.parse(this.#client.answerText());
  }

  status() {
    this.#client.wasm.quern_status();
    const values = new Float64Array(this.#client.answerBytes().slice().buffer);
    const [playing, seconds, beats, grains, peak, load] = values;
    return { playing: playing === 1, seconds, beats, grains, peak, load };
  }

  close() {
    clearInterval(this.#timer);
    this.#engine.close();
  }

  /** @param {{ factory?: string, file?: string }} source */
  #fetchSound({ factory, file }) {
    const own = this.#options.sounds ?? {};
    if (file !== undefined && Object.hasOwn(own, file)) {
      const sound = own[file];
      return sound instanceof ArrayBuffer ? sound : fetchBytes(sound);
    }
    if (file !== undefined) {
      this.#client.wasm.quern_stand_in();
      factory = this.#client.answerText();
      console.warn(`Quern: "${file}" is not in options.sounds, so ${factory} stands in for it.`);
    }
    return factory === undefined ? undefined : fetchBytes(beside(`../sounds/${factory}.flac`));
  }

  /** @param {boolean} succeeded */
  #send(succeeded) {
    this.#client.check(succeeded);
    this.#exchange();
  }

  #exchange() {
    const reports = this.#mailbox.subarray(0, this.#engine.receive(this.#mailbox));
    this.#client.request(reports).quern_exchange(this.#engine.room);
    this.#engine.send(this.#client.answerBytes());
  }
}

/**
 * @param {AudioContext} context
 * @param {string} text
 * @param {Options} options
 * @returns {Promise<Player>}
 */
export async function openQuern(context, text, options = {}) {
  const { outputs = 2 } = options;
  if (!Number.isInteger(outputs) || outputs < 1 || outputs > MOST_OUTPUTS) {
    throw new Error(`outputs is ${outputs}, and must be a whole number from 1 to ${MOST_OUTPUTS}`);
  }
  const [engineModule, clientModule] = await compileModules();
  const client = await ClientModule.create(clientModule);
  const engine = await AudioEngine.create(context, engineModule, outputs);
  const player = new QuernPlayer(engine, client, options);
  try {
    await player.load(text);
  } catch (error) {
    player.close();
    throw error;
  }
  return player;
}
