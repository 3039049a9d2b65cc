// Runs one job at a time in the wasm module that comes with it (web/worker/module.cpp).

import { standaloneImports } from '../audio/standalone.js';
import { HeldBytes } from './held-bytes.js';

/** @typedef {import('../page/jobs.js').JobEvent} JobEvent */

/** @type {{ postMessage: (event: JobEvent, transfer?: Transferable[]) => void }} */
const page = /** @type {any} */ (globalThis);

const PROGRESS_INTERVAL_MS = 50;
const LARGEST_INPUT_BYTES = 2 ** 31 - 1;

/**
 * @param {object} request
 * @param {WebAssembly.Module} request.module
 * @param {number} request.job
 * @param {string} request.name
 * @param {(Blob | Uint8Array)[]} request.input
 */
async function run({ module, job, name, input }) {
  /** @type {Uint8Array[]} */
  let parts = [];
  let reportedAt = 0;
  const held = new HeldBytes();
  for (const part of [new TextEncoder().encode(name), ...input]) {
    if (held.size(held.add(part)) > LARGEST_INPUT_BYTES) {
      throw new Error('a browser opens no file of more than 2 GiB');
    }
  }
  // What is no file came as a copy.
  const inputBytes = input.reduce((sum, part) => sum + (part instanceof Blob ? 0 : part.length), 0);
  /**
   * @param {'partial' | 'result'} kind
   */
  const sendParts = (kind) => {
    page.postMessage(
      { job, kind, parts, bytes: inputBytes + wasm.memory.buffer.byteLength },
      parts.map((part) => /** @type {ArrayBuffer} */ (part.buffer)),
    );
    parts = [];
  };
  // Addresses past 2 GiB arrive as negative numbers.
  const memoryAt = (/** @type {number} */ address, /** @type {number} */ size) =>
    new Uint8Array(wasm.memory.buffer, address >>> 0, size >>> 0);
  const host = {
    /** @param {number} done */
    progress(done) {
      if (performance.now() - reportedAt > PROGRESS_INTERVAL_MS) {
        reportedAt = performance.now();
        page.postMessage({ job, kind: 'progress', done });
      }
    },
    /** @type {(address: number, size: number) => number} */
    hold: (address, size) => held.add(memoryAt(address, size).slice()),
    /** @type {(number: number) => number} */
    held_size: (number) => held.size(number),
    /** @type {(number: number, offset: number, address: number, size: number) => void} */
    read_held: (number, offset, address, size) =>
      held.read(number, offset, memoryAt(address, size)),
    /** @type {(number: number) => number} */
    part: (number) => parts.push(held.take(number)),
    partial: () => sendParts('partial'),
  };
  /** @type {any} */
  const wasm = (await WebAssembly.instantiate(module, { ...standaloneImports(module), host }))
    .exports;
  wasm._initialize();

  if (!wasm.quern_run(input.length)) {
    throw new Error(new TextDecoder().decode(parts[0]));
  }
  sendParts('result');
}

addEventListener('message', ({ data }) =>
  run(data).catch((error) => {
    // Without exceptions, an allocation that fails ends in a trap.
    const trapped = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    const message = trapped ? 'the browser has too little memory for this' : error.message;
    page.postMessage({ job: data.job, kind: 'error', message });
  }),
);
