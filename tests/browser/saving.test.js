import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';

import { serve } from '../../scripts/serve.js';
import { quern, seedRandom, SITE, useSite } from './harness.js';
import {
  assertLongSoundIsExact,
  hashOf,
  hashRender,
  powerNear,
  readWav,
  renderNatively,
  scratchFolder,
  sineWav,
} from './sound.js';

const scratch = scratchFolder();
const site = useSite();

const playsFile = (name) => window.quern.patch().sources[0].file === name;
const controlled = () => navigator.serviceWorker.controller !== null;

/** Runs in any page of the site's origin. */
async function workerModuleIsCached() {
  for (const name of await caches.keys()) {
    const requests = await (await caches.open(name)).keys();
    if (requests.some(({ url }) => url.endsWith('/quern-worker.wasm'))) {
      return true;
    }
  }
  return false;
}

/** Runs in the page: whether a stored value under this key holds these words. */
async function isStored([prefix, words]) {
  const ask = (request) =>
    new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await ask(indexedDB.open('quern'));
  const range = IDBKeyRange.bound(prefix, `${prefix}~`);
  const values = await ask(database.transaction('files').objectStore('files').getAll(range));
  database.close();
  return (await new Blob(values).text()).includes(words);
}

async function renderedLeft(visit) {
  return visit.call(async () => Array.from((await window.quern.render(0.5, 48000))[0]));
}

test(
  'the first minute: Play, the dice, Back, a dropped sound and Share',
  site.visit(
    async (visit) => {
      await visit.context.addInitScript(seedRandom, 1);
      await visit.open(site.url);
      const first = await visit.patch();
      assert.deepEqual(JSON.parse(quern('patch', await visit.call(() => location.href))), first);
      await visit.click('big-play');
      await visit.hearsSound();

      await visit.click('dice');
      const second = await visit.patch();
      assert.notDeepEqual(second, first);
      await visit.until(() => location.href === window.quern.link());
      await visit.call(() => history.back());
      await visit.until((seed) => window.quern.patch().seed === seed, first.seed);
      assert.deepEqual(await visit.patch(), first);
      await visit.press('Control+z');
      assert.deepEqual(await visit.patch(), second);

      await visit.press('Space');
      await visit.until(() => !window.quern.status().playing);
      await visit.drop('Grüße 声.wav', sineWav(700));
      await visit.until(playsFile, 'Grüße 声.wav');
      await visit.hearsSound();

      await visit.click('share');
      await visit.says('Link copied');
      const copied = await visit.call(() => navigator.clipboard.readText());
      assert.equal(copied, await visit.call(() => window.quern.link()));

      await visit.call(() => navigator.clipboard.writeText('seed:77'));
      await visit.press('Control+v');
      await visit.until(() => window.quern.patch().seed === 77);
    },
    { permissions: ['clipboard-read', 'clipboard-write'] },
  ),
);

test(
  'the main controls work from the DOM, with the keyboard alone',
  site.visit(async (visit) => {
    await visit.open(site.url);
    const { page } = visit;
    await visit.press('Tab');
    await visit.press('Space');
    await visit.hearsSound();
    await page.getByRole('button', { name: 'Stop' }).press('Enter');
    await visit.until(() => !window.quern.status().playing);

    const [preset] = quern('presets').split('\n');
    await page.getByRole('combobox', { name: 'Presets' }).selectOption(preset);
    assert.deepEqual(await visit.patch(), JSON.parse(quern('patch', `preset:${preset}`)));

    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.getByRole('button', { name: 'Open a file' }).press('Enter'),
    ]);
    await chooser.setFiles({ name: 'nothing.wav', mimeType: 'audio/wav', buffer: Buffer.alloc(0) });
    await page.getByRole('alert').filter({ hasText: 'nothing.wav' }).waitFor({ state: 'attached' });

    await visit.call(() => {
      document.getElementById('canvas').focus();
      window.cancelled = {};
      addEventListener(
        'keydown',
        (event) => (window.cancelled[event.key] = event.defaultPrevented),
      );
    });
    for (const keys of ['Control+l', 'F6', 'Control+z']) {
      await visit.press(keys);
    }
    const { l, F6, z } = await visit.call(() => window.cancelled);
    assert.deepEqual({ l, F6, z }, { l: false, F6: false, z: true });
  }),
);

test(
  "a user's sound and unsaved work outlast a reload and another link",
  site.visit(async (visit) => {
    await visit.open(site.url);
    await visit.drop('voice.wav', sineWav(700));
    await visit.until(playsFile, 'voice.wav');
    const patch = await visit.patch();
    const bits = await visit.call(hashRender, [0.5, 48000]);
    await visit.until(isStored, ['work/last', 'voice.wav']);

    await visit.open(site.url);
    assert.deepEqual(await visit.patch(), patch);
    assert.deepEqual(await visit.call(hashRender, [0.5, 48000]), bits);
    const left = await renderedLeft(visit);
    assert.ok(powerNear(left, 700, 48000) > 100 * powerNear(left, 1400, 48000));

    await visit.open(site.url + quern('link', 'seed:5').trim());
    await visit.says('safe on the shelf');
    await visit.until(isStored, ['work/last', '"seed": 5']);
    assert.ok(await visit.call(isStored, ['drafts/', 'voice.wav']));
  }),
);

test(
  'a long sound of the user has the bits of quern render',
  site.visit(async (visit) => {
    await visit.open(site.url);
    await assertLongSoundIsExact((script, argument) => visit.call(script, argument));
  }),
);

test(
  'a format that only the browser decodes is stored as PCM',
  site.visit(async (visit) => {
    await visit.open(site.url);
    // Opus, from: ffmpeg -f lavfi -i sine=700:d=1 -c:a libopus -b:a 16k tone.webm
    await visit.drop('tone.webm', readFileSync(new URL('tone.webm', import.meta.url)));
    await visit.until(playsFile, 'tone.webm');
    const left = await renderedLeft(visit);
    assert.ok(powerNear(left, 700, 48000) > 100 * powerNear(left, 1400, 48000));
    await visit.until(isStored, ['sounds/', 'WAVEfmt ']);
  }),
);

test(
  'an export equals quern render, and offers its patch when it is dropped back',
  site.visit(async (visit) => {
    writeFileSync(
      join(scratch, 'short.json'),
      JSON.stringify({
        quern: 1,
        timeline: { length: 2 },
        sources: [{ factory: 'ambi_choir' }],
        streams: [{ scan: 1 }],
      }),
    );
    const link = quern('link', join(scratch, 'short.json')).trim();
    await visit.open(site.url + link);
    const patch = await visit.patch();
    await visit.click('export');
    const file = await visit.download(() => visit.click('export/start'));
    assert.deepEqual(
      readWav(file).channels.map(hashOf),
      renderNatively(link, 2, 48000, 's24').map(hashOf),
    );

    await visit.takeOffer('made in Quern');
    await visit.drop('export.wav', file);
    await visit.says('made in Quern');
    assert.deepEqual(await visit.patch(), patch);
  }),
);

test(
  'after one visit it works offline, and an update never mixes versions',
  site.visit(async (visit, test) => {
    const folder = join(scratch, 'site');
    cpSync(SITE, folder, { recursive: true });
    let server = await serve(folder, { under: '/quern/' });
    test.after(() => server.close());
    const { url } = server;
    const sounds = readdirSync(join(folder, 'sounds'));
    await visit.open(url);
    await visit.call(() => window.quern.play());
    await visit.until(controlled);
    await visit.until(
      async (count) => (await (await caches.open('quern-sounds')).keys()).length === count,
      sounds.length,
    );
    await visit.until(workerModuleIsCached);

    await server.close();
    const devtools = await visit.context.newCDPSession(visit.page);
    await devtools.send('Network.clearBrowserCache');
    await visit.open(`${url}?from=mail`);
    const sources = sounds.map((file) => ({ factory: file.replace('.flac', '') }));
    await visit.load({ quern: 1, sources, streams: [{ scan: 1 }] });
    await visit.call(() => window.quern.play());
    await visit.hearsSound();
    assert.deepEqual(
      await visit.call(() => window.probes.messages.filter((text) => /load/.test(text))),
      [],
    );
    await visit.drop('voice.wav', sineWav(700));
    await visit.until(playsFile, 'voice.wav');

    const [old] = readdirSync(join(folder, 'v'));
    renameSync(join(folder, 'v', old), join(folder, 'v/next'));
    for (const file of ['index.html', 'service-worker.js'].map((name) => join(folder, name))) {
      writeFileSync(file, readFileSync(file, 'utf8').replaceAll(old, 'next'));
    }
    server = await serve(folder, { under: '/quern/', port: Number(new URL(url).port) });
    await visit.load({ quern: 1, sources: [{ wave: 'sine' }], streams: [{}] });
    // The page that is open still finds the files of its own version, which the host has lost.
    assert.equal((await visit.call(hashRender, [0.1, 48000])).length, 2);
    await visit.open(url);
    await visit.call(() => window.quern.play());
    const versions = await visit.call(() =>
      performance
        .getEntriesByType('resource')
        .flatMap(({ name }) => name.match(/(?<=\/v\/)\w+/) ?? []),
    );
    assert.equal(new Set(versions).size, 1);
  }),
);

test(
  'a visit that plays nothing also leaves the whole program for offline use',
  site.visit(async (visit) => {
    await visit.open(site.url);
    await visit.until(controlled);
    assert.equal(await visit.call(workerModuleIsCached), false);
    await visit.page.goto(new URL('embed/example.html', site.url).href);
    await visit.until(workerModuleIsCached);
  }),
);

test(
  'at most 900 kB come before the first frame, and 1.5 MB before the opening piece sounds',
  site.visit(async (visit, test) => {
    const served = new Map();
    const server = await serve(SITE, { onServed: (file, bytes) => served.set(file, bytes) });
    test.after(server.close);
    const kilobytes = (files) =>
      files.reduce((sum, file) => sum + gzipSync(served.get(file)).length, 0) / 1000;

    await visit.open(server.url);
    const early = await visit.call(() => {
      const [frame] = performance.getEntriesByName('first-frame');
      return performance
        .getEntriesByType('resource')
        .filter(({ startTime }) => startTime < frame.startTime)
        .map(({ name }) => new URL(name).pathname.slice(1));
    });
    const needed = (await visit.patch()).sources.map(({ factory }) => `sounds/${factory}.flac`);
    await visit.until(controlled);
    const fetched = [...served.keys()];
    await visit.call(() => window.quern.play());
    await visit.hearsSound();

    const beforeFrame = kilobytes(
      [...new Set(['index.html', ...early])].filter((file) => !needed.includes(file)),
    );
    const beforeSound = kilobytes(fetched);
    test.diagnostic(`${beforeFrame} kB before the first frame, ${beforeSound} kB before sound`);
    assert.deepEqual(
      fetched.filter((file) => file.startsWith('sounds/') && !needed.includes(file)),
      [],
    );
    assert.ok(beforeFrame <= 900, `${beforeFrame} kB`);
    assert.ok(beforeSound <= 1500, `${beforeSound} kB`);
  }),
);
