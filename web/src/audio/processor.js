// Runs in the AudioWorkletGlobalScope.

import { EngineModule, QUANTUM_FRAMES } from './engine-module.js';
import { MessageTransport, SharedTransport } from './transport.js';

/**
 * @typedef {object} ProcessorOptions
 * @property {WebAssembly.Module} module
 * @property {SharedArrayBuffer} [commands] With `reports`, the shared transport's rings.
 * @property {SharedArrayBuffer} [reports]
 * @property {Uint8Array} [script] For an offline render: every command, in place of a transport.
 */

/**
 * @type {{
 *   sampleRate: number,
 *   AudioWorkletProcessor: new () => { port: MessagePort },
 *   registerProcessor: (name: string, processor: unknown) => void,
 * }}
 */
const scope = /** @type {any} */ (globalThis);

const QUANTA_PER_REPORT = 4;
// The worklet's only clock counts whole milliseconds, so load is a sum over many quanta.
const QUANTA_PER_TIMING = 64;

class QuernProcessor extends scope.AudioWorkletProcessor {
  /** @param {{ processorOptions: ProcessorOptions }} options */
  constructor({ processorOptions: { module, commands, reports, script } }) {
    super();
    this.engine = new EngineModule(module, scope.sampleRate, Boolean(script));
    this.open = true;
    this.quanta = 0;
    this.busyMs = 0;
    /** @type {import('./transport.js').Transport | undefined} */
    this.transport = undefined;
    if (script) {
      this.engine.obey(script);
    } else if (commands && reports) {
      this.transport = new SharedTransport(reports, commands);
    } else {
      this.transport = new MessageTransport(this.port);
    }
    this.port.addEventListener('message', ({ data }) => {
      this.open &&= !data.close;
      for (let count = data.underruns ?? 0; count > 0; --count) {
        this.engine.noteUnderrun();
      }
    });
    this.port.start();
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   */
  process(inputs, outputs) {
    const { engine, transport } = this;
    if (!transport) {
      engine.process(inputs[0], outputs[0]);
      return true;
    }
    const began = Date.now();
    engine.takeCommands(transport);
    engine.process(inputs[0], outputs[0]);
    this.quanta += 1;
    if (this.quanta % QUANTA_PER_REPORT === 0) {
      engine.giveReports(transport);
    }
    this.busyMs += Date.now() - began;
    if (this.quanta === QUANTA_PER_TIMING) {
      engine.noteTimeSpent(this.busyMs / 1000, this.quanta * QUANTUM_FRAMES);
      this.quanta = 0;
      this.busyMs = 0;
    }
    return this.open;
  }
}

scope.registerProcessor('quern', QuernProcessor);
