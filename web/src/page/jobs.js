// Runs jobs side by side in Web Workers.

import { compileModule } from '../audio/standalone.js';

/**
 * @typedef {object} JobEvent
 * @property {number} job
 * @property {'progress' | 'partial' | 'result' | 'error'} kind
 * @property {number} [done]
 * @property {Uint8Array[]} [parts]
 * @property {string} [message]
 * @property {boolean} [heavy] Whether the worker holds much memory.
 */

const MOST_WORKERS = 6;
const MOST_IDLE_WORKERS = 2;
/**
 * While the system takes back a worker's memory, no thread of the page can grow its own. The engine
 * grows as soon as a sound is decoded, on the audio thread, so that must come first.
 */
const LINGER_MS = 3000;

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
      this.#receive({ job, kind: 'error', message: `Quern's worker ${cause}`, heavy: true });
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
  #receive(event) {
    if (event.kind === 'result' || event.kind === 'error') {
      this.#release(event.job, !event.heavy);
    }
    this.#deliver(event.job, event);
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
    } else if (worker) {
      setTimeout(() => worker.terminate(), LINGER_MS);
    }
    this.#startNext();
  }
}
