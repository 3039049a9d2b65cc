// Keeps one version of the site for use without a network. The program lies in a folder named after
// its content, so a page only ever asks for the files of its own version.

/** @type {any} */
const worker = globalThis;

const FOLDER = '@FOLDER@';
/** @type {string[]} */
const FILES = JSON.parse('@FILES@');
/** Playing does not need it, so on a first visit it waits until the page asks. */
const WORKER_MODULE = `${FOLDER}/quern-worker.wasm`;
// Several copies of Quern may share an origin.
const CACHE_PREFIX = `quern ${worker.registration.scope} `;
const CACHE = CACHE_PREFIX + FOLDER;
const PAGE = worker.registration.scope;
const SLOW_NETWORK_MS = 4000;

async function install() {
  const page = await fetch(PAGE, { cache: 'no-cache' });
  // While a host is being updated, its page may belong to another version. A later visit tries again.
  if (!(await page.clone().text()).includes(FOLDER)) {
    throw new Error('the page is of another version');
  }
  const cache = await caches.open(CACHE);
  const updating = worker.registration.active !== null;
  await cache.addAll(FILES.filter((file) => updating || file !== WORKER_MODULE));
  await cache.put(PAGE, page);
}

async function keepWorkerModule() {
  const cache = await caches.open(CACHE);
  if (!(await cache.match(WORKER_MODULE, { ignoreVary: true }))) {
    // Without a network, a later visit tries again.
    await cache.add(WORKER_MODULE).catch(() => {});
  }
}

/** It runs only once no page of the version before is open, so that version's files can go. */
async function activate() {
  for (const name of await caches.keys()) {
    if (name.startsWith(CACHE_PREFIX) && name !== CACHE) {
      await caches.delete(name);
    }
  }
  await worker.clients.claim();
}

/**
 * The network comes first, so that an update shows at the next visit.
 * @param {Request} request
 */
async function openPage(request) {
  const fresh = fetch(request);
  const slow = new Promise((resolve) => setTimeout(resolve, SLOW_NETWORK_MS));
  const answer = await Promise.race([fresh.catch(() => undefined), slow]);
  if (answer && answer.status < 500) {
    return answer;
  }
  return (await caches.match(PAGE, { cacheName: CACHE })) ?? fresh;
}

worker.addEventListener('install', (/** @type {any} */ event) => event.waitUntil(install()));
worker.addEventListener('activate', (/** @type {any} */ event) => event.waitUntil(activate()));
worker.addEventListener('message', (/** @type {any} */ event) =>
  event.waitUntil(keepWorkerModule()),
);
worker.addEventListener('fetch', (/** @type {any} */ event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  const address = origin + pathname;
  const file = address.startsWith(PAGE) ? address.slice(PAGE.length) : undefined;
  if (request.mode === 'navigate' && (file === '' || file === 'index.html')) {
    event.respondWith(openPage(request));
  } else if (file && (file.startsWith('v/') || FILES.includes(file))) {
    // In any cache: a newer page may be open while its own service worker still waits.
    event.respondWith(
      caches.match(address, { ignoreVary: true }).then((cached) => cached ?? fetch(request)),
    );
  }
});
