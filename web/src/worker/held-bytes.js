// The byte strings that a worker holds for its job, outside the job's own memory.

/** Each read of a file is a round trip to the browser, so it fetches this much. */
const WINDOW_BYTES = 4 << 20;

/** @type {{ FileReaderSync: new () => { readAsArrayBuffer: (file: Blob) => ArrayBuffer } }} */
const scope = /** @type {any} */ (globalThis);

export class HeldBytes {
  /** @type {(Blob | Uint8Array)[]} */
  #list = [];
  #window = { held: -1, start: 0, bytes: new Uint8Array(0) };

  /**
   * @param {Blob | Uint8Array} bytes
   * @returns {number} The next number, from 0.
   */
  add(bytes) {
    return this.#list.push(bytes) - 1;
  }

  /** @param {number} held */
  size(held) {
    const bytes = this.#list[held];
    return bytes instanceof Blob ? bytes.size : bytes.length;
  }

  /**
   * @param {number} held
   * @param {number} offset
   * @param {Uint8Array} target
   */
  read(held, offset, target) {
    for (let done = 0; done < target.length;) {
      const bytes = this.#bytesFrom(held, offset + done).subarray(0, target.length - done);
      if (bytes.length === 0) {
        throw new Error('the file changed while it was being read');
      }
      target.set(bytes, done);
      done += bytes.length;
    }
  }

  /** @param {number} held What the job copied out. It cannot be read again. */
  take(held) {
    const bytes = /** @type {Uint8Array} */ (this.#list[held]);
    delete this.#list[held];
    return bytes;
  }

  /**
   * @param {number} held
   * @param {number} start
   */
  #bytesFrom(held, start) {
    const source = this.#list[held];
    if (!(source instanceof Blob)) {
      return source.subarray(start);
    }
    const skip = start - this.#window.start;
    if (this.#window.held === held && skip >= 0 && skip < this.#window.bytes.length) {
      return this.#window.bytes.subarray(skip);
    }
    const slice = source.slice(start, start + WINDOW_BYTES);
    const bytes = new Uint8Array(new scope.FileReaderSync().readAsArrayBuffer(slice));
    this.#window = { held, start, bytes };
    return bytes;
  }
}
