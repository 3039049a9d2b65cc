// The embed module's wasm (web/embed/module.cpp), and the copying in and out of it.

import { standaloneImports } from '../audio/standalone.js';

export class ClientModule {
  /** @param {WebAssembly.Module} module */
  static async create(module) {
    const { exports } = await WebAssembly.instantiate(module, standaloneImports(module));
    return new ClientModule(exports);
  }

  /** @param {any} wasm */
  constructor(wasm) {
    this.wasm = wasm;
    wasm._initialize();
  }

  /** @param {string | Uint8Array} content */
  request(content) {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    const start = this.wasm.quern_request(bytes.length) >>> 0;
    new Uint8Array(this.wasm.memory.buffer).set(bytes, start);
    return this.wasm;
  }

  /** Valid until the next call into the module. */
  answerBytes() {
    const { memory, quern_answer: start, quern_answer_size: size } = this.wasm;
    return new Uint8Array(memory.buffer, start() >>> 0, size());
  }

  answerText() {
    return new TextDecoder().decode(this.answerBytes());
  }

  /**
   * Throws the error of a call that failed.
   * @param {boolean} succeeded
   * @param {string} [place]
   */
  check(succeeded, place) {
    if (!succeeded) {
      throw new Error(place ? `${place}: ${this.answerText()}` : this.answerText());
    }
  }
}
