import assert from 'node:assert/strict';
import { test } from 'node:test';

import { inTime } from '../support/waiting.js';
import { grainColumn, useSite } from './harness.js';

const site = useSite();

const CLOUD = {
  quern: 1,
  sources: [{ wave: 'sine' }],
  streams: [{ lanes: { pitch: { range: [-12, 12] }, gain: -18, pan: { steps: [0, 0, 0] } } }],
};

/** Puts a finger on a widget, moves it through `[across, down]` shares of its size, and lifts it. */
async function touch(visit, name, ...shares) {
  const { x, y, width, height } = await visit.locate(name);
  const session = await visit.context.newCDPSession(visit.page);
  const send = (type, touchPoints) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints });
  const [first, ...rest] = shares.map(([u, v]) => [{ x: x + u * width, y: y + v * height }]);
  // All at once, so that a slow machine cannot turn it into a long press.
  const sent = [
    send('touchStart', first),
    ...rest.map((point) => send('touchMove', point)),
    send('touchEnd', []),
  ];
  await inTime(Promise.all(sent), 'the finger');
  await session.detach();
  await visit.frames();
}

test(
  'a curve that is drawn with the mouse decides the grains',
  site.visit(async (visit) => {
    await visit.open(site.url);
    await visit.load(CLOUD);
    await visit.locate('streams/0/lanes/pan/steps/2');
    await visit.drag('curve', [0.01, 0.99], [0.75, 0.99], [0.79, 0.1], [0.99, 0.1]);
    await visit.until(() => window.quern.patch().streams[0].lanes.pitch.curve?.at(-1) > 20);

    const pitches = grainColumn(
      'pitch',
      await visit.call(() => window.quern.link()),
      '--count=300',
    );
    assert.ok(Math.min(...pitches) >= 6, `the lowest pitch is ${Math.min(...pitches)}`);
    assert.ok(Math.max(...pitches) > 11, `the highest pitch is ${Math.max(...pitches)}`);
  }),
);

test(
  'each Z undoes a step while Cmd stays down, though no release is reported, as on macOS',
  site.visit(async (visit) => {
    await visit.open(site.url);
    for (const tempo of [90, 100, 110]) {
      await visit.load({ ...CLOUD, tempo });
    }
    await visit.click('tab/play');
    await visit.page.keyboard.down('Meta');
    for (const tempo of [100, 90]) {
      await visit.page.keyboard.down('z');
      await visit.until((tempo) => window.quern.patch().tempo === tempo, tempo);
    }
  }),
);

test(
  'a finger plays, changes panels and sets a step on a phone',
  site.visit(
    async (visit) => {
      await visit.open(site.url);
      await visit.load(CLOUD);
      const pixels = await visit.call(() => document.getElementById('canvas').width);
      assert.equal(pixels, 390 * 2);

      await touch(visit, 'panel/lanes', [0.5, 0.5]);
      await touch(visit, 'streams/0/lanes/pan/steps/1', [0.5, 0.9], [0.5, 0.2], [0.5, -0.5]);
      await visit.until(() => window.quern.patch().streams[0].lanes.pan.steps[1] === 1);
      const link = await visit.call(() => window.quern.link());
      assert.deepEqual(grainColumn('pan', link, '--count=3'), [0, 1, 0]);

      await touch(visit, 'panel/play', [0.5, 0.5]);
      await touch(visit, 'big-play', [0.5, 0.5]);
      await visit.hearsSound();
    },
    { viewport: { width: 390, height: 664 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true },
  ),
);
