// What lets the site work without a network: the service worker holds the program, and the factory
// sounds have a cache of their own, which outlasts updates.

const SOUND_CACHE = 'quern-sounds';

/** @param {ArrayBuffer} bytes */
async function sha256Of(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * @param {string} name
 * @param {string} sha256
 * @returns {Promise<Blob>}
 */
export async function fetchSound(name, sha256) {
  const url = new URL(`sounds/${name}.flac`, document.baseURI);
  const key = `${url}?${sha256}`;
  const cache = await globalThis.caches?.open(SOUND_CACHE).catch(() => undefined);
  const cached = await cache?.match(key).catch(() => undefined);
  if (cached) {
    return cached.blob();
  }
  const response = await fetch(url).catch(() => {
    throw new Error('there is no connection');
  });
  if (!response.ok) {
    throw new Error(`the server answered ${response.status}`);
  }
  const bytes = await response.arrayBuffer();
  // Some hosts answer for a missing file with a page, which must not be kept for ever.
  if ((await sha256Of(bytes)) !== sha256) {
    throw new Error('the server sent another file');
  }
  // With full storage the sound still plays.
  await cache?.put(key, new Response(bytes)).catch(() => {});
  return new Blob([bytes]);
}

/**
 * One at a time, so that a sound which is wanted now has the network nearly to itself.
 * @param {{ name: string, sha256: string }[]} sounds
 */
export async function cacheSounds(sounds) {
  for (const { name, sha256 } of sounds) {
    await fetchSound(name, sha256).catch(() => {});
  }
}

/** Where it is refused, as in a private window, the site needs its network and nothing else changes. */
export async function installServiceWorker() {
  await navigator.serviceWorker?.register('service-worker.js').catch(() => {});
}

/** The service worker goes on with it after the page has closed. */
export async function cacheWorkerModule() {
  const { serviceWorker } = navigator;
  // A page that is being left does not live to see `ready` answer.
  const keeper = serviceWorker?.controller ?? (await serviceWorker?.ready)?.active;
  keeper?.postMessage('keep the worker module');
}
