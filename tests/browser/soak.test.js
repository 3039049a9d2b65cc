// Random edits with the real mouse while the piece plays. SOAK_SECONDS=600 makes it a long run, and
// SOAK_SEED another one.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { inTime } from '../support/waiting.js';
import { quern, seedRandom, SITE, useSite } from './harness.js';
import { sineWav } from './sound.js';

const SECONDS = Number(process.env.SOAK_SECONDS ?? 0);
const SEED = Number(process.env.SOAK_SEED ?? 1);
const LEAST_STEPS = 30;
/** The undo history and the drafts fill up to their bounds within this. */
const ALLOWED_PAGE_GROWTH_MB = 24;
/** It holds the old piece until the new one plays, and a live buffer alone can take 23 MB. */
const ALLOWED_ENGINE_GROWTH_MB = 48;
/** They stop the sound, leave the page, or lie in wait for only a while. */
const LEFT_ALONE = /^(play|big-play|record|export\/|message\/|mic\/)/;

const site = useSite();

function watchMemory() {
  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = async (...given) => {
    const made = await instantiate(...given);
    window.wasmMemory = Object.values(made.instance.exports).find(
      (one) => one instanceof WebAssembly.Memory,
    );
    return made;
  };
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(...given) {
      super(...given);
      window.enginePort = this.port;
    }
  };
}

/** Runs in the worklet. */
function tellEngineMemory() {
  globalThis.AudioWorkletProcessor = class extends AudioWorkletProcessor {
    constructor() {
      super();
      this.port.addEventListener('message', ({ data }) =>
        data.memory?.postMessage(this.engine.wasm.memory.buffer.byteLength),
      );
    }
  };
}

function askEngineMemory() {
  const { port1, port2 } = new MessageChannel();
  window.enginePort.postMessage({ memory: port2 }, [port2]);
  return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
}

/** With every factory sound in use, so that what the cache holds besides makes no difference. */
async function megabytes(visit) {
  const sources = readdirSync(join(SITE, 'sounds')).map((file) => ({
    factory: file.replace('.flac', ''),
  }));
  // From a stop, playing begins only once every sound has reached the engine.
  await visit.call(() => window.quern.stop());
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
  return {
    page: (usedSize + backingStorageSize + wasm) / 1e6,
    engine: (await visit.call(askEngineMemory)) / 1e6,
  };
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
    await visit.addWorkletScript(tellEngineMemory);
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
    const change = (part) => `${part} ${before[part].toFixed(1)} to ${after[part].toFixed(1)} MB`;
    test.diagnostic(`${steps} steps: ${change('page')}, ${change('engine')}`);
    assert.ok(after.page - before.page < ALLOWED_PAGE_GROWTH_MB, change('page'));
    assert.ok(after.engine - before.engine < ALLOWED_ENGINE_GROWTH_MB, change('engine'));
  }),
);
