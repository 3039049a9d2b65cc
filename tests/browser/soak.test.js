// Random edits with the real mouse while the piece plays. SOAK_SECONDS=600 makes it a long run, and
// SOAK_SEED another one.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { inTime, quern, SITE, useSite } from './harness.js';
import { sineWav } from './sound.js';

const SECONDS = Number(process.env.SOAK_SECONDS ?? 0);
const SEED = Number(process.env.SOAK_SEED ?? 1);
const LEAST_STEPS = 30;
/** The undo history and the drafts fill up to their bounds within this. */
const ALLOWED_GROWTH_MB = 24;
/** They stop the sound, leave the page, or lie in wait for only a while. */
const LEFT_ALONE = /^(play|big-play|record|export\/|message\/|mic\/)/;

const site = useSite();

/** Park and Miller's generator. It also stands in for the page's Math.random. */
function seedRandom(seed) {
  let state = seed * 7919;
  Math.random = () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}

function watchMemory() {
  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = async (...given) => {
    const made = await instantiate(...given);
    window.wasmMemory = Object.values(made.instance.exports).find(
      (one) => one instanceof WebAssembly.Memory,
    );
    return made;
  };
}

/** With every factory sound in use, so that what the cache holds besides makes no difference. */
async function megabytes(visit) {
  const sources = readdirSync(join(SITE, 'sounds')).map((file) => ({
    factory: file.replace('.flac', ''),
  }));
  await visit.load({ quern: 1, sources, streams: [{ scan: 1 }] });
  await visit.call(() => window.quern.play());
  await visit.hearsSound();
  const devtools = await visit.context.newCDPSession(visit.page);
  await inTime(devtools.send('HeapProfiler.collectGarbage'), 'collecting garbage');
  const { usedSize, backingStorageSize } = await inTime(
    devtools.send('Runtime.getHeapUsage'),
    'the heap',
  );
  const wasm = await visit.call(() => window.wasmMemory.buffer.byteLength);
  return (usedSize + backingStorageSize + wasm) / 1e6;
}

const pick = (items) => items[Math.floor(Math.random() * items.length)];

async function touchWidget(visit, moves) {
  const names = await visit.call(() => window.quern.widgets());
  const name = pick(names.filter((name) => !LEFT_ALONE.test(name)));
  const place = name && (await visit.call((name) => window.quern.locate(name), name));
  if (place) {
    const { x, y, width, height } = place;
    const near = () => ({
      x: x + (3 * Math.random() - 1) * width,
      y: y + (3 * Math.random() - 1) * height,
    });
    await visit.stroke(
      { x: x + width / 2, y: y + height / 2 },
      ...Array.from({ length: moves }, near),
    );
  }
}

test(
  'random edits while playing end with no error and no growth in memory',
  site.visit(async (visit, test) => {
    seedRandom(SEED);
    await visit.context.addInitScript(seedRandom, SEED);
    await visit.context.addInitScript(watchMemory);
    visit.page.on('filechooser', (chooser) => chooser.setFiles([]).catch(() => {}));
    await visit.open(site.url);
    const presets = quern('presets').trim().split('\n');
    const actions = [
      ...Array(4).fill(() => touchWidget(visit, 0)),
      ...Array(4).fill(() => touchWidget(visit, 2)),
      () => visit.press(pick(['Escape', 'Escape', 'Control+z', 'Control+Shift+z'])),
      () =>
        visit.load(pick([`seed:${Math.floor(Math.random() * 1e5)}`, `preset:${pick(presets)}`])),
      () => visit.drop('tone.wav', sineWav(pick([200, 300, 500]), 0.5)),
    ];

    const before = await megabytes(visit);
    let steps = 0;
    for (
      const end = performance.now() + 1000 * SECONDS;
      steps < LEAST_STEPS || performance.now() < end;
      ++steps
    ) {
      await pick(actions)();
      const { playing, peak } = await visit.call(() => window.quern.status());
      assert.ok(Number.isFinite(peak), `the peak is ${peak} at step ${steps}`);
      assert.deepEqual(visit.errors, [], `at step ${steps}`);
      if (!playing) {
        await visit.call(() => void window.quern.play().catch(() => {}));
      }
    }
    await visit.until(() =>
      window.quern.play().then(
        () => true,
        () => false,
      ),
    );
    const after = await megabytes(visit);
    test.diagnostic(`${steps} steps: ${before.toFixed(1)} MB before, ${after.toFixed(1)} MB after`);
    assert.ok(after - before < ALLOWED_GROWTH_MB);
  }),
);
