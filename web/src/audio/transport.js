// Two ways to carry a byte stream in each direction between the page and the worklet. Both ends
// use the same classes, and neither looks at the bytes.

import { SharedRing } from './shared-ring.js';

/** The most that is on its way in one direction. */
export const WINDOW_BYTES = 1 << 22;

/**
 * @typedef {object} Transport
 * @property {number} waiting Bytes that `read` can give now.
 * @property {number} room Bytes that `write` can take now.
 * @property {(source: Uint8Array) => number} write
 * @property {(target: Uint8Array) => number} read
 */

/** @implements {Transport} */
export class SharedTransport {
  /**
   * @param {SharedArrayBuffer} outgoing
   * @param {SharedArrayBuffer} incoming
   */
  constructor(outgoing, incoming) {
    this.outgoing = new SharedRing(outgoing);
    this.incoming = new SharedRing(incoming);
  }

  get waiting() {
    return this.incoming.waiting;
  }

  get room() {
    return this.outgoing.room;
  }

  /** @param {Uint8Array} source */
  write(source) {
    return this.outgoing.write(source);
  }

  /** @param {Uint8Array} target */
  read(target) {
    return this.incoming.read(target);
  }
}

/**
 * For pages without cross-origin isolation. The reader hands back room as it reads, so a side that
 * stops reading holds up the other as a full ring would.
 * @implements {Transport}
 */
export class MessageTransport {
  /** @param {MessagePort} port */
  constructor(port) {
    this.port = port;
    /** @type {Uint8Array[]} */
    this.arrived = [];
    this.waiting = 0;
    this.room = WINDOW_BYTES;
    this.roomOwed = 0;
    port.addEventListener('message', ({ data }) => {
      if (data instanceof Uint8Array) {
        this.arrived.push(data);
        this.waiting += data.length;
      } else if (data.room) {
        this.room += data.room;
      }
    });
    port.start();
  }

  /** @param {Uint8Array} source */
  write(source) {
    const count = Math.min(source.length, this.room);
    if (count > 0) {
      const copy = source.slice(0, count);
      this.port.postMessage(copy, [copy.buffer]);
      this.room -= count;
    }
    return count;
  }

  /** @param {Uint8Array} target */
  read(target) {
    let count = 0;
    while (count < target.length && this.arrived.length > 0) {
      const next = this.arrived[0];
      const taken = Math.min(next.length, target.length - count);
      target.set(next.subarray(0, taken), count);
      count += taken;
      if (taken < next.length) {
        this.arrived[0] = next.subarray(taken);
      } else {
        this.arrived.shift();
      }
    }
    this.waiting -= count;
    this.roomOwed += count;
    if (this.roomOwed >= WINDOW_BYTES / 16) {
      this.port.postMessage({ room: this.roomOwed });
      this.roomOwed = 0;
    }
    return count;
  }
}
