import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { serve } from '../../scripts/serve.js';
import { grainColumn, quern, SITE, useSite } from './harness.js';
import {
  hashOf,
  hashRender,
  powerNear,
  readWav,
  renderNatively,
  scratchFolder,
  sineWav,
} from './sound.js';

const scratch = scratchFolder();
const microphone = join(scratch, 'microphone.wav');
writeFileSync(microphone, sineWav(1000));
const site = useSite({ args: [`--use-file-for-fake-audio-capture=${microphone}`] });

function linkOf(patch) {
  writeFileSync(join(scratch, 'patch.json'), JSON.stringify({ quern: 1, ...patch }));
  return quern('link', join(scratch, 'patch.json')).trim();
}

const STEPS = {
  sources: [{ factory: 'ambi_choir' }],
  streams: [{ lanes: { position: 0.3, pitch: { steps: [0, 0, 0] } } }],
};
const TONE = { sources: [{ wave: 'sine' }], streams: [{ lanes: { gain: -12 } }] };

for (const [transport, hosting] of [
  ['shared', { isolated: true }],
  ['messages', { isolated: false, under: '/some one/quern/' }],
]) {
  test(
    `a link plays, and a dragged step reaches the link and the grains (${transport})`,
    site.visit(async (visit, test) => {
      const server = await serve(SITE, hosting);
      test.after(server.close);
      const asked = [];
      visit.context.on('request', (request) => asked.push(decodeURI(request.url())));
      await visit.open(server.url + linkOf(STEPS));
      await visit.click('play');
      await visit.hearsSound();
      assert.equal(await visit.call(() => window.quern.status().transport), transport);

      await visit.drag('streams/0/lanes/pitch/steps/1', [0.5, 0.5], [0.5, 0.3], [0.5, 0.15]);
      const pitches = (await visit.patch()).streams[0].lanes.pitch.steps;
      assert.ok(pitches[1] > 0, `the step is at ${pitches[1]}`);
      const link = await visit.until(() => window.quern.link() === location.href && location.href);
      assert.deepEqual(grainColumn('pitch', link, '--count=3'), [0, pitches[1], 0]);
      assert.deepEqual(
        await visit.call(hashRender, [1, 48000]),
        renderNatively(link, 1, 48000).map(hashOf),
      );

      await visit.click('undo');
      assert.deepEqual((await visit.patch()).streams[0].lanes.pitch.steps, [0, 0, 0]);
      await visit.click('play');
      await visit.until(() => !window.quern.status().playing && window.quern.status().grains === 0);
      assert.deepEqual(
        asked.filter((url) => !url.startsWith(server.url) && !url.startsWith('blob:')),
        [],
      );
    }),
  );
}

test(
  'the worklet renders the bits of quern render',
  site.visit(async (visit) => {
    await visit.open(site.url);
    const presets = quern('presets').trim().split('\n');
    const chart = new URL('../../assets/charts/first-steps.somg', import.meta.url).pathname;
    const inputs = [
      ...[1, 2, 3, 4].map((seed) => `seed:${seed}`),
      ...presets.filter((_, index) => index % 4 === 0).map((name) => `preset:${name}`),
      linkOf({ ...STEPS, speakers: 8 }),
      chart,
    ];
    for (const [index, input] of inputs.entries()) {
      const rate = index % 2 ? 44100 : 48000;
      await visit.load(input === chart ? readFileSync(chart, 'utf8') : input);
      const { sources, streams } = await visit.patch();
      if (!sources.some(({ live }) => live) && !streams.some(({ notes }) => notes)) {
        const native = renderNatively(input, 2, rate).map(hashOf);
        assert.deepEqual(await visit.call(hashRender, [2, rate]), native, input);
      }
    }
  }),
);

test(
  'broken input gets a message, and the piece plays on',
  site.visit(async (visit) => {
    const link = linkOf(STEPS);
    await visit.open(site.url + link.slice(0, -4));
    await visit.says('link');
    await visit.load({ quern: 1, ...TONE });
    await visit.call(() => window.quern.play());
    const patch = await visit.patch();

    await assert.rejects(visit.load({ quern: 1, sorces: [] }), /did you mean "sources"/);
    await assert.rejects(visit.load({ quern: 99 }), /newer/);
    await assert.rejects(visit.load(link.slice(0, -4)), /link/);
    await assert.rejects(
      visit.call(() => window.quern.load(7)),
      /takes text/,
    );
    await assert.rejects(
      visit.call(() => window.quern.render(1, 1000)),
      /sample rate/,
    );
    await assert.rejects(
      visit.call(() => window.quern.render(1e9, 48000)),
      /at most/,
    );
    await visit.drop('empty.wav', '');
    await visit.says('empty.wav: ');
    await visit.drop('<b>.m4a', Buffer.from('\0\0\0\x18ftypM4A \0\0\0\0M4A mp42 and no more'));
    await visit.says('<b>.m4a: ');

    assert.deepEqual(await visit.patch(), patch);
    await visit.hearsSound();
  }),
);

async function record(visit, seconds) {
  await visit.click('record');
  await visit.hearsSound();
  await visit.listen(seconds);
  return readWav(await visit.download(() => visit.click('record')));
}

test(
  'a recording of an untouched patch equals its render',
  site.visit(async (visit) => {
    const link = linkOf(STEPS);
    await visit.open(site.url + link);
    const { rate, channels } = await record(visit, 1);
    assert.ok(channels[0].length >= rate);
    assert.deepEqual(
      channels.map(hashOf),
      renderNatively(link, channels[0].length / rate, rate).map(hashOf),
    );
  }),
);

const LIVE = { sources: [{ live: 1 }], streams: [{ lanes: { pitch: 12, offset: 200 } }] };

async function startMicrophone(visit) {
  await visit.click('source/mic');
  await visit.click('mic/start');
}

test(
  'the microphone starts only on a click, and is heard an octave up',
  site.visit(
    async (visit) => {
      await visit.open(site.url + linkOf(LIVE));
      await visit.call(() => window.quern.play());
      await visit.listen(0.5);
      assert.equal(await visit.call(() => window.quern.status().peak), 0);

      await startMicrophone(visit);
      await visit.hearsSound();
      await visit.press('Escape');
      const { rate, channels } = await record(visit, 1);
      assert.ok(powerNear(channels[0], 2000, rate) > 10 * powerNear(channels[0], 1000, rate));
    },
    { permissions: ['microphone'] },
  ),
);

test(
  'a refused microphone gets a message, and the rest plays on',
  site.visit(async (visit) => {
    await visit.open(site.url + linkOf(TONE));
    await visit.call(() => window.quern.play());
    await startMicrophone(visit);
    await visit.says('microphone is not allowed');
    assert.deepEqual((await visit.patch()).sources, TONE.sources);
    await visit.hearsSound();
  }),
);

test(
  'scripts and MIDI switch and morph scenes',
  site.visit(async (visit) => {
    await visit.context.addInitScript(() => {
      window.keys = { name: 'Keys', state: 'connected' };
      navigator.requestMIDIAccess = async () => ({ inputs: new Map([['1', window.keys]]) });
    });
    const scene = (name, pan) => ({ name, streams: [{ lanes: { pan } }] });
    await visit.open(
      site.url + linkOf({ ...TONE, scenes: [scene('left', -1), scene('right', 1)] }),
    );
    const pan = async () => (await visit.patch()).streams[0].lanes.pan;
    assert.deepEqual(await visit.call(() => window.quern.scenes()), ['left', 'right']);
    await visit.call(() => window.quern.scene('right', 'bar'));
    assert.equal(await pan(), 1);
    await visit.call(() => window.quern.morph(0, 'right', 0.25));
    assert.equal(await pan(), -0.5);
    await assert.rejects(
      visit.call(() => window.quern.scene('up')),
      /no scene "up"/,
    );

    await visit.click('menu');
    await visit.click('menu/midi');
    await visit.until(() => Boolean(window.keys.onmidimessage));
    await visit.call(() => window.keys.onmidimessage({ data: Uint8Array.of(0xc0, 0) }));
    assert.equal(await pan(), -1);
  }),
);

test(
  'it gets over a lost WebGL context, a suspended device and a tab that is not drawn',
  site.visit(async (visit) => {
    await visit.open(site.url + linkOf(TONE));
    await visit.call(async () => {
      const canvas = document.getElementById('canvas');
      const event = (type) => new Promise((resolve) => canvas.addEventListener(type, resolve));
      const control = canvas.getContext('webgl').getExtension('WEBGL_lose_context');
      control.loseContext();
      await event('webglcontextlost');
      await new Promise(requestAnimationFrame);
      control.restoreContext();
      await event('webglcontextrestored');
    });
    await visit.click('play');
    await visit.hearsSound();
    // Read in the frame that drew it: the Share button is amber, and the ground is dark.
    await visit.until(async () => {
      await new Promise(requestAnimationFrame);
      const gl = document.getElementById('canvas').getContext('webgl');
      const { x, y, height } = window.quern.locate('share');
      const pixel = new Uint8Array(4);
      const [across, up] = [x + 6, innerHeight - y - height / 2].map((at) => at * devicePixelRatio);
      gl.readPixels(across, up, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      return pixel[0] > 150 && pixel[2] < 120;
    });

    await visit.call(() => window.probes.contexts[0].suspend());
    await visit.says('paused');
    await visit.press('Shift');
    await visit.listen(0.2);

    await visit.call(() => (window.probes.framesPaused = true));
    await visit.call(() => window.quern.stop());
    await visit.until(() => window.quern.status().grains === 0);
    await visit.load({ quern: 1, ...STEPS });
    await visit.call(() => window.quern.play());
    await visit.hearsSound();
  }),
);

/** Runs in the worklet: each quantum of under 3 ms takes at least 6. */
function slowDown() {
  const { now } = Date;
  Date.now = () => {
    const end = now() + 6;
    while (now() < end);
    return now();
  };
}

test(
  'on a device that cannot keep up, the page says so, offers a lower cap and obeys the mouse',
  site.visit(async (visit) => {
    await visit.addWorkletScript(slowDown);
    const streams = [{ lanes: { density: 4000, gain: -60 } }];
    await visit.open(site.url + linkOf({ ...TONE, streams }));
    await visit.takeOffer('changes the sound');
    await visit.click('play');
    await visit.says('cannot keep up');
    const cap = await visit.until(() => window.quern.patch().master?.max_grains);
    assert.ok(cap < 400, `the cap is ${cap}`);
    await visit.until((cap) => window.quern.status().grains <= cap, cap);

    await visit.click('play');
    await visit.until(() => !window.quern.status().playing);
  }),
);

test(
  'play rejects with a message where no audio device ever starts',
  site.visit(async (visit) => {
    await visit.context.addInitScript(() => {
      Object.defineProperty(AudioContext.prototype, 'state', { value: 'suspended' });
      AudioContext.prototype.resume = () => new Promise(() => {});
    });
    await visit.open(site.url + linkOf(TONE));
    await assert.rejects(
      visit.call(() => window.quern.play()),
      /No audio device started/,
    );
    assert.equal(await visit.call(() => window.quern.status().playing), false);
  }),
);

test(
  'a browser that lacks something is told what, in plain HTML',
  site.visit(async (visit) => {
    await visit.context.addInitScript(() => {
      const remove = {
        '?WebGL': () => (HTMLCanvasElement.prototype.getContext = () => null),
        '?SIMD': () => (WebAssembly.validate = () => false),
        '?AudioWorklet': () => delete window.AudioWorkletNode,
      };
      remove[location.search]?.();
    });
    for (const feature of ['WebGL', 'SIMD', 'AudioWorklet']) {
      await assert.rejects(visit.open(`${site.url}?${feature}`), new RegExp(feature));
      await visit.page.getByText(new RegExp(`Quern needs .*${feature}`)).waitFor();
    }
  }),
);
