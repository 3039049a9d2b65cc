// Keys and bytes in IndexedDB.

import { withDeadline } from './deadline.js';

const STORE = 'files';
/** The page opens without its saved work rather than wait longer for a database that hangs. */
const OPENING_MS = 15_000;

/** @returns {Promise<IDBDatabase>} */
function openDatabase() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open('quern', 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class Storage {
  /** @type {Promise<IDBDatabase> | undefined} */
  #database;

  /**
   * @param {string} key
   * @param {Blob | Uint8Array} bytes
   */
  async write(key, bytes) {
    await this.#transact('readwrite', (store) => store.put(bytes, key));
  }

  /**
   * @param {string} key
   * @returns {Promise<Blob>}
   */
  async read(key) {
    const bytes = await this.#transact('readonly', (store) => store.get(key));
    if (bytes === undefined) {
      throw new Error(`${key} is not stored`);
    }
    return new Blob([bytes]);
  }

  /** @param {string} key */
  async readText(key) {
    return (await this.read(key)).text();
  }

  /** @param {string} folder */
  list(folder) {
    return this.#transact('readonly', (store) =>
      store.getAllKeys(IDBKeyRange.bound(`${folder}/`, `${folder}/\uffff`)),
    );
  }

  /** @param {string} key */
  async remove(key) {
    await this.#transact('readwrite', (store) => store.delete(key));
  }

  /**
   * @template T
   * @param {IDBTransactionMode} mode
   * @param {(store: IDBObjectStore) => IDBRequest<T>} ask
   * @returns {Promise<T>}
   */
  async #transact(mode, ask) {
    try {
      this.#database ??= withDeadline(openDatabase(), OPENING_MS, () => 'no answer');
      const transaction = (await this.#database).transaction(STORE, mode);
      const request = ask(transaction.objectStore(STORE));
      // A page that is closing does not live to commit by itself.
      transaction.commit();
      return await new Promise((resolve, reject) => {
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error);
      });
    } catch (cause) {
      const full = /** @type {Error | null} */ (cause)?.name === 'QuotaExceededError';
      if (!full) {
        // The browser may have closed the database, so the next request opens it again.
        this.#database = undefined;
      }
      throw new Error(`the browser's storage is ${full ? 'full' : 'not available'}`, { cause });
    }
  }
}
