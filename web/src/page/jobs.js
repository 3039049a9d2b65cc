// Runs jobs side by side in Web Workers.

import { compileModule } from '../audio/standalone.js';

/**
 * @typedef {object} JobEvent
 * @property {number} job
 * @property {'progress' | 'partial' | 'result' | 'error'} kind
 * @property {number} [done]
 * @property {Uint8Array[]} [parts]
 * @property {string} [message]
 * @property {number} [bytes] With a result, how much memory the worker holds.
 */

const MOST_WORKERS = 6;
const MOST_IDLE_WORKERS = 2;
/** After a job that took more, the worker is ended, which frees its memory. */
const HEAVY_BYTES = 128 << 20;
/**
 * While the system takes that memory back, no thread of the page can grow its own. The engine grows
 * as soon as it gets a sound, on the audio thread, so the result is held back for about that long.
 */
const BYTES_FREED_PER_MS = 1 << 20;

export class JobPool {
  /** @type {Record<string, Promise<WebAssembly.Module>>} */
  #modules = {};
  /** @type {{ job: number, name: string, input: (Blob | Uint8Array)[] }[]} */
  #queue = [];
  /** @type {Map<number, Worker>} */
  #running = new Map();
  /** @type {Worker[]} */
  #idle = [];
  #deliver;

  /** @param {(job: number, event: JobEvent) => void} deliver */
  constructor(deliver) {
    this.#deliver = deliver;
  }

  /**
   * @param {number} job
   * @param {string} name
   * @param {(Blob | Uint8Array)[]} input
   */
  start(job, name, input) {
    this.#queue.push({ job, name, input });
    this.#startNext();
  }

  /** @param {number} job */
  cancel(job) {
    this.#queue = this.#queue.filter((request) => request.job !== job);
    this.#running.get(job)?.terminate();
    this.#running.delete(job);
    this.#startNext();
  }

  async #startNext() {
    const request = this.#running.size < MOST_WORKERS && this.#queue.shift();
    if (!request) {
      return;
    }
    const { job } = request;
    /** @param {string} cause */
    const fail = (cause) =>
      this.#receive({ job, kind: 'error', message: `Quern's worker ${cause}` });
    const worker =
      this.#idle.pop() ??
      new Worker(new URL('../worker/worker.js', import.meta.url), { type: 'module' });
    this.#running.set(job, worker);
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = () => fail('did not start. Check the connection, then try again');
    const file = request.name === 'prepare_sound' ? 'quern-decoder.wasm' : 'quern-worker.wasm';
    try {
      this.#modules[file] ??= compileModule(new URL(`../${file}`, import.meta.url));
      worker.postMessage({ module: await this.#modules[file], ...request });
    } catch {
      delete this.#modules[file];
      fail('did not load. Check the connection, then try again');
    }
  }

  /** @param {JobEvent} event */
  async #receive(event) {
    const { job, kind, bytes = 0 } = event;
    if (bytes > HEAVY_BYTES && kind === 'result') {
      this.#running.get(job)?.terminate();
      await new Promise((resolve) => setTimeout(resolve, bytes / BYTES_FREED_PER_MS));
      if (!this.#running.has(job)) {
        return; // It was cancelled meanwhile.
      }
    }
    if (kind === 'result' || kind === 'error') {
      this.#release(job, kind === 'result' && bytes <= HEAVY_BYTES);
    }
    this.#deliver(job, event);
  }

  /**
   * @param {number} job
   * @param {boolean} reusable
   */
  #release(job, reusable) {
    const worker = this.#running.get(job);
    this.#running.delete(job);
    if (worker && reusable && this.#idle.length < MOST_IDLE_WORKERS) {
      this.#idle.push(worker);
    } else {
      worker?.terminate();
    }
    this.#startNext();
  }
}
