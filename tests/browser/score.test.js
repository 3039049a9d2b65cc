import assert from 'node:assert/strict';
import { test } from 'node:test';

import { inTime } from '../support/waiting.js';
import { grainColumn, useSite } from './harness.js';
import { hashOf, hashRender, powerNear, renderNatively } from './sound.js';

const site = useSite();

const SILENT = { quern: 1, sources: [{ wave: 'sine' }], streams: [{ mute: true }] };
// One line and no editing keys, which repeat if a slow frame finds them still down.
const HUM = '(val 0 9 48000)(ins a (0 1 99 9e3 0 .5))(exe 0 9)(a 0 9 750 99)(stp)';

test(
  'a typed chart shows its mistake, and is heard once it is mended',
  site.visit(async (visit) => {
    const type = (text) => inTime(visit.page.keyboard.type(text), 'typing');
    await visit.open(site.url);
    await visit.load(SILENT);
    await visit.click('tab/score');
    await visit.click('score/editor');
    await type(HUM);
    const said = await visit.until(() => {
      const { textContent } = document.getElementById('status');
      return textContent.includes('expected (FIM)') && textContent;
    });
    assert.ok(said.startsWith(`line 1, column ${HUM.length + 1}: `), said);
    await visit.locate('score/error');

    await type('(fim)');
    await visit.locate('score/summary');
    await visit.click('score/loop');
    await visit.click('play');
    await visit.hearsSound();

    const link = await visit.call(() => window.quern.link());
    const native = renderNatively(link, 3, 8000);
    assert.ok(powerNear(native[0], 750, 8000) > 1000 * powerNear(native[0], 440, 8000));
    assert.deepEqual(await visit.call(hashRender, [3, 8000]), native.map(hashOf));
  }),
);

test(
  'a stroke painted on the timeline is in the grains of the link',
  site.visit(async (visit) => {
    await visit.open(site.url);
    await visit.load({
      quern: 1,
      timeline: { length: 10 },
      sources: [{ wave: 'sine' }],
      streams: [{ lanes: { pitch: -20, gain: -12 } }],
    });
    await visit.click('tab/timeline');
    await visit.drag('timeline/image', [0.2, 0.5], [0.4, 0.35], [0.6, 0.2]);
    await visit.until(() => window.quern.patch().streams[0].lanes.pitch.keyframes?.at(-1).time > 6);

    const link = await visit.call(() => window.quern.link());
    const times = grainColumn('time', link, '--seconds=10');
    const pitches = grainColumn('pitch', link, '--seconds=10');
    assert.equal(times.length, 200);
    for (const [index, time] of times.entries()) {
      const pitch = pitches[index];
      if (time < 1.5 || time > 6.5) {
        assert.equal(pitch, -20);
      } else if (time > 2.2 && time < 5.8) {
        // The picture spans 48 semitones, so the stroke rises from 0 by about 4 in each second.
        assert.ok(Math.abs(pitch - 4 * (time - 2)) < 5, `pitch ${pitch} at ${time} s`);
      }
    }
  }),
);
