// A wait-free byte ring for one writer and one reader, in a SharedArrayBuffer.

const HEADER_BYTES = 8;
const READ = 0;
const WRITTEN = 1;

export class SharedRing {
  /** @param {number} capacity A power of two. */
  static allocate(capacity) {
    // Filling it here spares the audio thread the first touch of each page, which can wait on a lock.
    return new Uint8Array(new SharedArrayBuffer(HEADER_BYTES + capacity)).fill(0).buffer;
  }

  /** @param {SharedArrayBuffer} buffer From `allocate`. Each side wraps it in a ring of its own. */
  constructor(buffer) {
    // Both count bytes for ever, modulo 2^32.
    this.counts = new Int32Array(buffer, 0, 2);
    this.bytes = new Uint8Array(buffer, HEADER_BYTES);
  }

  get waiting() {
    return (Atomics.load(this.counts, WRITTEN) - Atomics.load(this.counts, READ)) | 0;
  }

  get room() {
    return this.bytes.length - this.waiting;
  }

  /**
   * @param {Uint8Array} source
   * @returns {number} How many bytes fitted.
   */
  write(source) {
    const count = Math.min(source.length, this.room);
    const written = Atomics.load(this.counts, WRITTEN);
    const start = written & (this.bytes.length - 1);
    const first = Math.min(count, this.bytes.length - start);
    this.bytes.set(source.subarray(0, first), start);
    this.bytes.set(source.subarray(first, count));
    Atomics.store(this.counts, WRITTEN, (written + count) | 0);
    return count;
  }

  /**
   * @param {Uint8Array} target
   * @returns {number} How many bytes were put at its start.
   */
  read(target) {
    const count = Math.min(target.length, this.waiting);
    const read = Atomics.load(this.counts, READ);
    const start = read & (this.bytes.length - 1);
    const first = Math.min(count, this.bytes.length - start);
    target.set(this.bytes.subarray(start, start + first));
    target.set(this.bytes.subarray(0, count - first), first);
    Atomics.store(this.counts, READ, (read + count) | 0);
    return count;
  }
}
