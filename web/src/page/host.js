// The browser's side of the Platform. web/page/browser_platform.cpp calls it.

import { AudioDevice } from './audio-device.js';
import { Controls } from './controls.js';
import { chooseFiles, copyFiles, decodeSound, download } from './files.js';
import { JobPool } from './jobs.js';
import { fetchSound } from './offline.js';
import { Storage } from './storage.js';

export class Host {
  /**
   * Calls the C++ listener of this number. It is set once the module has loaded, as is `warn`.
   * @type {(listener: number, event: unknown) => void}
   */
  deliver = () => {};
  /** @type {(message: string) => void} */
  warn = () => {};

  audio = new AudioDevice();
  controls = new Controls();
  jobs = new JobPool((job, event) => this.deliver(job, event));
  storage = new Storage();
  fetchSound = fetchSound;
  decodeSound = decodeSound;

  /** @type {MIDIAccess | undefined} */
  #midi;

  /**
   * @param {Promise<unknown>} promise
   * @param {number} listener
   */
  settle(promise, listener) {
    promise.then(
      (value) => this.deliver(listener, { value }),
      (error) => this.deliver(listener, { error: String(error?.message ?? error) }),
    );
  }

  async pickFiles() {
    return copyFiles(await chooseFiles(), this.warn);
  }

  /**
   * @param {string} name
   * @param {BlobPart[]} pieces
   */
  async saveFile(name, pieces) {
    download(name, pieces);
    return name;
  }

  /** @param {string} text */
  async copyText(text) {
    try {
      await navigator.clipboard.writeText(text);
    } catch (cause) {
      throw new Error('the browser refused the clipboard. The address bar holds the link.', {
        cause,
      });
    }
  }

  async pasteText() {
    try {
      return await navigator.clipboard.readText();
    } catch (cause) {
      throw new Error('The browser refused the clipboard. Press Ctrl+V or Cmd+V.', { cause });
    }
  }

  /** Without any query, so that tracking parameters are not passed on. */
  linkBase() {
    return location.origin + location.pathname;
  }

  /**
   * @param {string} fragment
   * @param {boolean} newEntry
   */
  showLink(fragment, newEntry) {
    const url = this.linkBase() + fragment;
    try {
      if (url !== location.href) {
        history[newEntry ? 'pushState' : 'replaceState'](null, '', url);
      }
    } catch {
      // Safari limits how often the address may change. The next change puts it right.
    }
  }

  /** @param {number} listener */
  async openMidi(listener) {
    if (!navigator.requestMIDIAccess) {
      throw new Error('This browser has no MIDI. The computer keyboard still plays notes.');
    }
    const access = await navigator.requestMIDIAccess().catch(() => {
      throw new Error(
        'MIDI is not allowed or not available. Allow it for this site, then try again.',
      );
    });
    const listen = () => {
      access.inputs.forEach((input) => {
        input.onmidimessage = ({ data }) => this.deliver(listener, data);
      });
    };
    access.onstatechange = listen;
    listen();
    this.#midi = access;
  }

  midiInputs() {
    /** @type {string[]} */
    const names = [];
    this.#midi?.inputs.forEach(({ name, state }) => {
      if (state === 'connected') {
        names.push(name ?? 'MIDI input');
      }
    });
    return names;
  }
}
