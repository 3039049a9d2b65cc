import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { quern, useSite } from './harness.js';
import { powerNear, scratchFolder, sineWav } from './sound.js';

const site = useSite();

test(
  'a dropped sound is analysed, and its texture plays without it and equals the native one',
  site.visit(async (visit) => {
    const tone = sineWav(1500, 0.5);
    await visit.open(site.url);
    await visit.drop('tone.wav', tone);
    await visit.until(() => window.quern.patch().sources[0].file === 'tone.wav');
    await visit.hearsSound();
    // A busy machine may warn of overload, and a message would cover the buttons.
    await visit.call(() => window.quern.stop());
    await visit.until(() => !window.quern.widgets().some((name) => name.startsWith('message/')));

    await visit.click('tab/analyse');
    await visit.click('analyse/start');
    await visit.locate('analyse/done');
    await visit.click('analyse/texture');
    await visit.until(() => window.quern.patch().name === 'tone texture');
    await visit.hearsSound();

    const left = await visit.call(async () => Array.from((await window.quern.render(1, 48000))[0]));
    assert.ok(powerNear(left, 1500, 48000) > 100 * powerNear(left, 3000, 48000));
    assert.ok((await visit.call(() => window.quern.link())).length <= 2000);

    const folder = scratchFolder();
    writeFileSync(join(folder, 'tone.wav'), tone);
    quern('analyze', join(folder, 'tone.wav'), '-o', join(folder, 'tone.json'));
    const native = JSON.parse(quern('patch', join(folder, 'tone.json')));
    const texture = await visit.patch();
    assert.deepEqual(texture.sources, [{ wave: 'sine' }]);
    assert.deepEqual(texture.streams, native.streams);
  }),
);
