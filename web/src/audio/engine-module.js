// The engine's wasm module (web/engine/module.cpp), as the worklet or a benchmark drives it.

import { standaloneImports } from './standalone.js';

export const QUANTUM_FRAMES = 128;
const MOST_INPUTS = 2;
export const MOST_OUTPUTS = 16;

export class EngineModule {
  /**
   * @param {WebAssembly.Module} module
   * @param {number} rate
   * @param {boolean} toFile Whether to leave out the guard and the fold-down.
   */
  constructor(module, rate, toFile) {
    /** @type {any} */
    this.wasm = new WebAssembly.Instance(module, standaloneImports(module)).exports;
    this.wasm._initialize();
    this.wasm.quern_create(rate, toFile);
    /** @type {Uint8Array} */
    this.mailbox = new Uint8Array(0);
    /** @type {Float32Array[]} */
    this.channels = [];
    this.refreshViews();
  }

  /** Growing the memory empties every view of it. */
  refreshViews() {
    if (this.mailbox.length > 0) {
      return;
    }
    const { buffer } = this.wasm.memory;
    this.mailbox = new Uint8Array(
      buffer,
      this.wasm.quern_mailbox(),
      this.wasm.quern_mailbox_size(),
    );
    this.channels = Array.from(
      { length: MOST_INPUTS + MOST_OUTPUTS },
      (_, index) => new Float32Array(buffer, this.wasm.quern_channel(index), QUANTUM_FRAMES),
    );
  }

  /**
   * Obeys any amount of commands at once.
   * @param {Uint8Array} commands
   */
  obey(commands) {
    for (let done = 0; done < commands.length;) {
      const piece = commands.subarray(done, done + this.mailbox.length);
      this.mailbox.set(piece);
      done += this.wasm.quern_send(piece.length);
      this.wasm.quern_obey_all();
      this.refreshViews();
    }
  }

  /**
   * Takes at most one mailbox of commands, so that a long sound arrives over many quanta.
   * @param {import('./transport.js').Transport} transport
   */
  takeCommands(transport) {
    if (transport.waiting > 0 && this.wasm.quern_command_room() >= this.mailbox.length) {
      this.wasm.quern_send(transport.read(this.mailbox));
    }
  }

  /** @param {import('./transport.js').Transport} transport */
  giveReports(transport) {
    const count = this.wasm.quern_receive(Math.min(transport.room, this.mailbox.length));
    if (count > 0) {
      transport.write(this.mailbox.subarray(0, count));
    }
  }

  /**
   * Makes one quantum.
   * @param {Float32Array[]} inputs
   * @param {Float32Array[]} outputs
   */
  process(inputs, outputs) {
    const inputCount = Math.min(inputs.length, MOST_INPUTS);
    const outputCount = Math.min(outputs.length, MOST_OUTPUTS);
    for (let index = 0; index < inputCount; ++index) {
      this.channels[index].set(inputs[index]);
    }
    this.wasm.quern_process(inputCount, outputCount);
    this.refreshViews();
    for (let index = 0; index < outputCount; ++index) {
      outputs[index].set(this.channels[MOST_INPUTS + index]);
    }
  }

  /**
   * @param {number} seconds
   * @param {number} frames
   */
  noteTimeSpent(seconds, frames) {
    this.wasm.quern_note_time_spent(seconds, frames);
  }

  noteUnderrun() {
    this.wasm.quern_note_underrun();
  }
}
