// The AudioContext, the engine in its worklet, and the microphone.

import { AudioEngine, openAllOutputs } from '../audio/audio-engine.js';
import { Microphone } from '../audio/microphone.js';
import { compileModule } from '../audio/standalone.js';
import { withDeadline } from './deadline.js';

const RESUME_MS = 10_000;
const WORKLET_MS = 60_000;
const HIGHEST_RATE = 192_000;

function newContext() {
  const context = new AudioContext({ latencyHint: 'balanced' });
  if (context.sampleRate <= HIGHEST_RATE) {
    return context;
  }
  context.close();
  return new AudioContext({ latencyHint: 'balanced', sampleRate: 48_000 });
}

function explainSilence() {
  return navigator.userActivation?.hasBeenActive === false
    ? 'No audio device started. The browser may want a click on the page first.'
    : 'No audio device started. Check the sound output, then press Play again.';
}

export class AudioDevice {
  /** How many engines have been made. */
  engines = 0;
  /** @type {{ id: string, name: string }[]} */
  inputs = [];

  /** @type {AudioContext | undefined} */
  #context;
  /** @type {Promise<WebAssembly.Module> | undefined} */
  #module;
  /** @type {Promise<void> | undefined} */
  #starting;
  /** @type {AudioEngine | undefined} */
  #engine;
  /** @type {Microphone | undefined} */
  #microphone;

  constructor() {
    navigator.mediaDevices?.addEventListener('devicechange', () => this.#listInputs());
  }

  get rate() {
    return this.#context?.sampleRate ?? 0;
  }

  get latency() {
    return (this.#context?.baseLatency ?? 0) + (this.#context?.outputLatency ?? 0);
  }

  get suspended() {
    return this.engines > 0 && (!this.#engine || this.#context?.state !== 'running');
  }

  get inputOpen() {
    return this.#microphone?.isOpen ?? false;
  }

  /** The compiled engine. After a failure, the next call fetches it again. */
  module() {
    this.#module ??= compileModule(new URL('../quern-engine.wasm', import.meta.url)).catch(() => {
      this.#module = undefined;
      throw new Error("Quern's engine did not load. Check the connection, then try again.");
    });
    return this.#module;
  }

  /**
   * Safari lets sound start only inside an event, and the canvas answers a frame later. So every
   * click and key calls this, which also mends a context that the system has suspended.
   */
  unlock() {
    if (!this.#context || this.#context.state === 'closed') {
      this.#dropEngine();
      this.#context = newContext();
    }
    const context = this.#context;
    return context.state === 'running' ? Promise.resolve() : context.resume();
  }

  start() {
    this.#starting ??= this.#start().finally(() => (this.#starting = undefined));
    return this.#starting;
  }

  /** @param {Uint8Array} bytes */
  send(bytes) {
    return this.#engine?.send(bytes) ?? 0;
  }

  /** @param {Uint8Array} room */
  receive(room) {
    return this.#engine?.receive(room) ?? 0;
  }

  /** @param {string} id */
  async openInput(id) {
    await this.#microphone?.open(id);
    await this.#listInputs();
  }

  closeInput() {
    this.#microphone?.close();
  }

  async #start() {
    await withDeadline(this.unlock(), RESUME_MS, explainSilence);
    const context = /** @type {AudioContext} */ (this.#context);
    if (this.#engine) {
      return;
    }
    const engine = await withDeadline(
      AudioEngine.create(context, await this.module(), openAllOutputs(context)),
      WORKLET_MS,
      () => 'The audio worklet did not start. Reload the page.',
    );
    engine.node.connect(context.destination);
    engine.node.onprocessorerror = () => this.#dropEngine();
    this.#engine = engine;
    // The studio sees a lost input through `inputOpen`.
    this.#microphone = new Microphone(engine.node, () => this.#listInputs());
    this.engines += 1;
  }

  #dropEngine() {
    this.closeInput();
    this.#engine?.close();
    this.#engine = undefined;
  }

  async #listInputs() {
    this.inputs = await Microphone.devices().catch(() => []);
  }
}
