// Starts the workstation, or explains why it cannot.

import { fetchBytes } from '../audio/standalone.js';
import { makeApi, valueOf } from './api.js';
import { runDisplay } from './display.js';
import { acceptDrops, copyFiles } from './files.js';
import { Host } from './host.js';
import { cacheSounds, cacheWorkerModule, installServiceWorker } from './offline.js';

/** @typedef {import('./app.js').App} App */

/** A module whose one function returns a SIMD vector. */
const SIMD_PROBE = Uint8Array.of(
  ...[0, 97, 115, 109, 1, 0, 0, 0], // Header.
  ...[1, 5, 1, 96, 0, 1, 123], // The type: () → v128.
  ...[3, 2, 1, 0], // One function of that type.
  ...[10, 8, 1, 6, 0, 65, 0, 253, 15, 11], // i32.const 0, i8x16.splat.
);
const SOUND_WATCH_MS = 500;

const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById('canvas'));
const notice = /** @type {HTMLElement} */ (document.getElementById('notice'));

/** @param {string} text */
function explain(text) {
  /** @type {HTMLElement} */ (document.getElementById('reason')).textContent = text;
  notice.hidden = false;
  canvas.hidden = true;
}

/** @param {string} feature */
function lacking(feature) {
  return new Error(
    `Quern needs ${feature}, which this browser lacks or has turned off. ` +
      'A current Chrome, Edge, Firefox or Safari has it.',
  );
}

function checkBrowser() {
  if (!isSecureContext) {
    throw new Error('Browsers let Quern make sound only on an https:// address or on localhost.');
  }
  if (!globalThis.WebAssembly?.validate(SIMD_PROBE)) {
    throw lacking('WebAssembly with SIMD');
  }
  if (!globalThis.AudioWorkletNode) {
    throw lacking('AudioWorklet');
  }
}

/**
 * @param {Host} host
 * @returns {Promise<import('./app.js').PageModule>}
 */
async function loadModule(host) {
  const [{ default: createModule }, wasmBinary] = await Promise.all([
    import(new URL('../quern-page.js', import.meta.url).href),
    fetchBytes(new URL('../quern-page.wasm', import.meta.url)),
  ]).catch(() => {
    throw new Error('Quern did not load. Check the connection, then reload the page.');
  });
  return createModule({ canvas, host, wasmBinary });
}

/**
 * @param {App} app
 * @param {Host} host
 */
function listenToPage(app, host) {
  const openFiles = async (/** @type {Iterable<File>} */ files) =>
    app.openFiles(await copyFiles(files, host.warn));
  acceptDrops(openFiles, (text) => app.load(text));
  addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    event.preventDefault();
    if (event.clipboardData?.files.length) {
      openFiles(event.clipboardData.files);
    } else if (app.window().wantsText()) {
      app.window().type(text);
    } else if (text) {
      app.paste(text);
    }
  });
  for (const type of ['pointerup', 'keydown']) {
    // A failure is reported when sound is asked for.
    addEventListener(type, () => host.audio.unlock().catch(() => {}), true);
  }
  addEventListener('popstate', () => app.navigate(location.hash));
  addEventListener('pagehide', () => app.flush());
  document.addEventListener('visibilitychange', () => app.flush());
  addEventListener('beforeunload', (event) => {
    app.flush();
    if (app.wouldLoseWork()) {
      event.preventDefault();
    }
  });
}

/**
 * Fetches the rest in the order that it is needed, so that nothing delays the first sound.
 * @param {App} app
 * @param {Host} host
 * @param {import('./app.js').PageModule} module
 */
function fetchTheRest(app, host, module) {
  const engine = host.audio.module().catch(() => {});
  app.whenLoaded(() => engine.then(installServiceWorker));
  const watch = setInterval(() => {
    if (app.status().peak > 0) {
      clearInterval(watch);
      cacheWorkerModule();
      cacheSounds(module.factorySounds());
    }
  }, SOUND_WATCH_MS);
  // One who leaves without playing must find the whole program offline too. What a page says
  // once it is being unloaded may not arrive, and phones do not tell of that beforehand.
  addEventListener('beforeunload', cacheWorkerModule);
  document.addEventListener('visibilitychange', cacheWorkerModule);
}

async function start() {
  checkBrowser();
  const host = new Host();
  const module = await loadModule(host);
  const app = new module.App(host);
  host.deliver = module.deliver;
  host.warn = (message) => app.warn(message);
  await new Promise((resolve) =>
    app.start(location.hash.length > 1 ? location.hash : '', () => resolve(undefined)),
  );
  try {
    valueOf(app.openWindow(canvas.clientWidth, canvas.clientHeight, devicePixelRatio));
  } catch {
    throw lacking('WebGL');
  }
  host.controls.connect(app, module.presets());
  listenToPage(app, host);
  notice.hidden = true;
  runDisplay(app, canvas, (error) => {
    explain('Quern stopped because of a fault. Reload the page: your last saved work comes back.');
    reportError(error);
  });
  performance.mark('first-frame');
  fetchTheRest(app, host, module);
  return { app, audio: host.audio };
}

const starting = start();
starting.catch((error) => explain(error.message));
Object.assign(window, { quern: makeApi(starting) });
