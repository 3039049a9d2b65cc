// The whole page playing in a live AudioContext: underruns, and the cost of drawing.
import { setTimeout as sleep } from 'node:timers/promises';

import { serve } from '../../scripts/serve.js';
import { SITE, Visit, launch } from '../browser/harness.js';
import { FOLDER, median, noise, percentile, printTable, run } from './bench.js';
import { native, openChromium } from './engines.js';
import { cloud, savePatch } from './workloads.js';

const SECONDS = Number(process.env.LIVE_SECONDS ?? 60);

/** In the page: notes each frame's own time. WebGL's is left out, as a GPU would do that work. */
function timeFrames() {
  window.frameTimes = [];
  let inWebGL = 0;
  for (const { prototype } of [WebGLRenderingContext, WebGL2RenderingContext]) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value === 'function' && name !== 'constructor') {
        prototype[name] = function (...given) {
          const began = performance.now();
          const result = value.apply(this, given);
          inWebGL += performance.now() - began;
          return result;
        };
      }
    }
  }
  const request = requestAnimationFrame;
  window.requestAnimationFrame = (draw) =>
    request((time) => {
      const began = performance.now() - inWebGL;
      draw(time);
      window.frameTimes.push(performance.now() - inWebGL - began);
    });
}

/** In the page: notes the most memory that any worker has held for its job. */
function weighWorkers() {
  window.workerBytes = 0;
  window.Worker = class extends Worker {
    constructor(...given) {
      super(...given);
      this.addEventListener('message', ({ data }) => {
        window.workerBytes = Math.max(window.workerBytes, data.bytes ?? 0);
      });
    }
  };
}

const heavy = (source) => cloud({ source, lanes: { density: 40960, gain: -40 } });
const factory = { sources: [{ factory: 'guit_harmonics' }] };
const idle = { ...cloud({ source: 'sine', lanes: { density: 1 } }), ...factory };

const server = await serve(SITE);
const browser = await launch();
const visit = await Visit.begin(browser);
await visit.context.addInitScript(timeFrames);
await visit.context.addInitScript(weighWorkers);
await visit.open(server.url);

const underruns = () =>
  visit.call(() => window.probes.contexts.at(-1)?.playbackStats.underrunEvents ?? 0);

async function watch(name, during) {
  await sleep(3000);
  const before = await underruns();
  await visit.call(() => void (window.frameTimes = []));
  const began = performance.now();
  await during();
  const seconds = (performance.now() - began) / 1000;
  const [frames, { load }] = await visit.call(() => [window.frameTimes, window.quern.status()]);
  await sleep(1500); // The browser's count comes late.
  const own = [0.5, 0.95].map((share) => (percentile(frames, share) ?? 0).toFixed(2));
  return [name, seconds.toFixed(0), (await underruns()) - before, load.toFixed(2), ...own];
}

async function loadPresets() {
  for (const name of run(`${FOLDER}/../native/quern`, ['presets'])
    .toString()
    .split('\n')
    .slice(0, 10)) {
    await visit.load(`preset:${name}`);
    await sleep(1000);
  }
}

async function loadLongSound(file) {
  await visit.call(
    () =>
      document.getElementById('long') ??
      document.body.append(
        Object.assign(document.createElement('input'), { type: 'file', id: 'long' }),
      ),
  );
  await visit.page.setInputFiles('#long', `${FOLDER}/${file}`);
  await visit.call(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(document.getElementById('long').files[0]);
    document
      .getElementById('canvas')
      .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  });
  await visit.until(
    (file) => window.quern.patch().sources.some((source) => source.file === file),
    file,
  );
  await sleep(15_000); // while it travels to the engine
}

const rows = [await watch('Stopped', () => sleep(3000))];
await visit.load(idle);
await visit.click('play');
rows.push(await watch('1 grain a second', () => sleep(SECONDS * 1000)));
await visit.load({ ...heavy('sine'), ...factory });
rows.push(await watch('4096 grains at once', () => sleep(SECONDS * 1000)));
await visit.load(idle);
rows.push(await watch('Loading 10 presets', loadPresets));
for (const minutes of [3, 20]) {
  const long = noise(60 * minutes, 2);
  await visit.load(idle);
  rows.push(await watch(`Loading ${minutes} minutes of stereo`, () => loadLongSound(long)));
}
const workerBytes = await visit.call(() => window.workerBytes);
await Promise.all([browser.close(), server.close()]);
printTable(
  'Live, with the UI drawing',
  ['While', 'Seconds', 'Underruns', 'Load', 'Frame ms, median', '95th percentile'],
  rows,
);
printTable('Most memory in a worker meanwhile', ['MB'], [[(workerBytes / 1e6).toFixed(0)]]);

const file = savePatch('cloud-4096', heavy(noise()));
const chromium = await openChromium();
const times = await chromium.blockTimes(file, SECONDS);
await chromium.close();
const blocks = {
  Chromium: { median: median(times), rare: percentile(times, 0.999) },
  Native: native(file, SECONDS),
};
printTable(
  'Time for a block of 2.67 ms, with 4096 grains',
  ['Engine', 'Median ms', '99.9th percentile', 'Ratio'],
  Object.entries(blocks).map(([name, { median, rare }]) => [
    name,
    ...[median * 1000, rare * 1000, rare / median].map((value) => value.toFixed(2)),
  ]),
);
