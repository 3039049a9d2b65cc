// The page's handle on the engine that runs in an AudioWorklet.

import { MOST_OUTPUTS, QUANTUM_FRAMES } from './engine-module.js';
import { SharedRing } from './shared-ring.js';
import { MessageTransport, SharedTransport, WINDOW_BYTES } from './transport.js';

const PROCESSOR_URL = new URL('./processor.js', import.meta.url);
const UNDERRUN_POLL_MS = 500;

/**
 * @param {BaseAudioContext} context
 * @param {number} outputs
 * @param {import('./processor.js').ProcessorOptions} processorOptions
 */
function createNode(context, outputs, processorOptions) {
  return new AudioWorkletNode(context, 'quern', {
    channelCount: 2,
    channelCountMode: 'clamped-max',
    outputChannelCount: [outputs],
    processorOptions,
  });
}

/**
 * Opens every output of the context's device, up to 16, with no mixing on the way.
 * @param {AudioContext} context
 * @returns {number} How many there are.
 */
export function openAllOutputs({ destination }) {
  const outputs = Math.min(destination.maxChannelCount, MOST_OUTPUTS);
  if (outputs > 2) {
    destination.channelCount = outputs;
    destination.channelInterpretation = 'discrete';
  }
  return destination.channelCount;
}

/** `send` and `receive` are the two calls of a C++ `Connection`. */
export class AudioEngine {
  /**
   * The caller connects `node`, and then calls `Client::connect` with the context's rate.
   * @param {AudioContext} context
   * @param {WebAssembly.Module} module quern-engine.wasm, from `compileModule`.
   * @param {number} outputs More speakers than this are folded down.
   */
  static async create(context, module, outputs) {
    await context.audioWorklet.addModule(PROCESSOR_URL);
    return new AudioEngine(context, module, outputs);
  }

  /**
   * @private
   * @param {AudioContext} context
   * @param {WebAssembly.Module} module
   * @param {number} outputs
   */
  constructor(context, module, outputs) {
    const rings = globalThis.crossOriginIsolated
      ? { commands: SharedRing.allocate(WINDOW_BYTES), reports: SharedRing.allocate(WINDOW_BYTES) }
      : undefined;
    /** Its input is the live source. It fires `processorerror` if the engine dies. */
    this.node = createNode(context, outputs, { module, ...rings });
    /** @type {'shared' | 'messages'} */
    this.transport = rings ? 'shared' : 'messages';
    /** @private */
    this.carrier = rings
      ? new SharedTransport(rings.commands, rings.reports)
      : new MessageTransport(this.node.port);
    /** @private */
    this.underruns = 0;
    /** @private */
    this.underrunTimer = setInterval(() => this.passOnUnderruns(), UNDERRUN_POLL_MS);
  }

  /** How many bytes `send` is sure to take. */
  get room() {
    return this.carrier.room;
  }

  /**
   * @param {Uint8Array} bytes
   * @returns {number} How many were taken.
   */
  send(bytes) {
    return this.carrier.write(bytes);
  }

  /**
   * @param {Uint8Array} room
   * @returns {number} How many bytes were put at its start.
   */
  receive(room) {
    return this.carrier.read(room);
  }

  close() {
    clearInterval(this.underrunTimer);
    this.node.port.postMessage({ close: true });
    this.node.disconnect();
  }

  /**
   * Only the page can see the browser's count, and only some browsers keep one.
   * @private
   */
  passOnUnderruns() {
    const total = /** @type {any} */ (this.node.context).playbackStats?.underrunEvents ?? 0;
    if (total > this.underruns) {
      this.node.port.postMessage({ underruns: total - this.underruns });
      this.underruns = total;
    }
  }
}

/**
 * Renders in the worklet of an OfflineAudioContext, with the same bits as `quern render`.
 * @param {object} job
 * @param {WebAssembly.Module} job.module
 * @param {Uint8Array} job.commands From `commands_to_play`, and not a view of wasm memory.
 * @param {number} job.speakers
 * @param {number} job.frames
 * @param {number} job.rate
 * @returns {Promise<Float32Array[]>} One for each speaker.
 */
export async function renderOffline({ module, commands, speakers, frames, rate }) {
  const latency = QUANTUM_FRAMES;
  const context = new OfflineAudioContext(speakers, latency + frames, rate);
  context.destination.channelInterpretation = 'discrete';
  await context.audioWorklet.addModule(PROCESSOR_URL);
  const node = createNode(context, speakers, { module, script: commands });
  node.connect(context.destination);
  /** @type {AudioBuffer} */
  const sound = await new Promise((resolve, reject) => {
    node.onprocessorerror = () => reject(new Error('the engine stopped while rendering'));
    context.startRendering().then(resolve, reject);
  });
  return Array.from({ length: speakers }, (_, index) => sound.getChannelData(index).slice(latency));
}
