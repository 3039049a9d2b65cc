// The embed module, in a page that is not Quern's own.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { serve } from '../../scripts/serve.js';
import { SITE, useSite } from './harness.js';
import { sineWav } from './sound.js';

const site = useSite();

/** Hann grains that overlap by half and keep their phase make a steady tone. */
const tone = (frequency) => [{ name: 'lead', lanes: { frequency, gain: -12 } }];
const PATCH = {
  quern: 1,
  tempo: 300,
  sources: [{ wave: 'sine' }],
  streams: tone(400),
  scenes: [
    { name: 'calm', streams: tone(400) },
    { name: 'danger', streams: tone(1600) },
  ],
};

/** Leaves `player`, and `loudest()` for the frequency that it plays or 0, in the page. */
async function embed(visit, text, { url = site.url, ...options } = {}) {
  await visit.page.goto(new URL('embed/example.html', url).href);
  await visit.page.click('h1');
  await visit.call(
    async ([text, options]) => {
      const { openQuern } = await import('./quern.js');
      const context = new AudioContext();
      const analyser = new AnalyserNode(context, { fftSize: 8192, smoothingTimeConstant: 0 });
      window.player = await openQuern(context, text, options);
      window.player.node.connect(analyser).connect(context.destination);
      window.loudest = () => {
        const levels = new Float32Array(analyser.frequencyBinCount);
        analyser.getFloatFrequencyData(levels);
        const most = Math.max(...levels);
        return most < -80 ? 0 : (levels.indexOf(most) * context.sampleRate) / analyser.fftSize;
      };
      window.player.play();
    },
    [text, options],
  );
}

const hears = (visit, hz) => visit.until((hz) => Math.abs(window.loudest() - hz) < 10, hz);

test(
  'a game changes scenes, lanes and controls, and stops',
  site.visit(async (visit) => {
    await embed(visit, JSON.stringify(PATCH));
    await hears(visit, 400);
    assert.deepEqual(await visit.call(() => window.player.scenes), ['calm', 'danger']);

    await visit.call(() => window.player.setScene('danger', 'bar'));
    await hears(visit, 1600);
    await visit.call(() => window.player.morph('calm', 1, 0.5));
    await hears(visit, 800);
    await visit.call(() => window.player.setLane('lead', 'frequency', { steps: [1000, 1000] }));
    await hears(visit, 1000);
    await visit.call(() => window.player.set('streams/0/lanes/pitch', 12));
    await hears(visit, 2000);
    assert.equal(await visit.call(() => window.player.get('streams/0/lanes/pitch')), 12);
    await visit.until(() => window.player.status().playing && window.player.status().peak > 0.1);

    await visit.call(() => window.player.stop());
    await hears(visit, 0);
  }),
);

test(
  'a mistake throws its message, and the piece plays on',
  site.visit(async (visit) => {
    await embed(visit, JSON.stringify(PATCH));
    const messages = await visit.call(() => {
      const { player } = window;
      const mistakes = [
        () => player.setScene('boss'),
        () => player.setScene(0, 'soon'),
        () => player.setLane(3, 'pitch', 1),
        () => player.setLane(0, 'colour', 1),
        () => player.setLane(0, 'source', 9),
        () => player.set('tempo', NaN),
        () => player.load('#broken'),
        async () => {
          const { openQuern } = await import('./quern.js');
          await openQuern(player.node.context, 'seed:1', { outputs: 17 });
        },
      ];
      return Promise.all(
        mistakes.map(async (mistake) => {
          try {
            await mistake();
            return 'no error';
          } catch (error) {
            return error.message;
          }
        }),
      );
    });
    const causes = [
      'no scene "boss"',
      '"soon"',
      'no stream 3',
      '"colour"',
      'source',
      'NaN',
      'link',
      '1 to 16',
    ];
    causes.forEach((cause, index) => assert.match(messages[index], new RegExp(cause)));
    await hears(visit, 400);
  }),
);

test(
  'a seed and a sound of the game play on a host with no special headers',
  site.visit(async (visit, t) => {
    const { url, close } = await serve(SITE, { under: '/game/quern/', isolated: false });
    t.after(close);
    const sounds = { 'bell.flac': new URL('sounds/perc_bell.flac', url).href };
    const patch = { quern: 1, sources: [{ file: 'bell.flac' }], streams: [{}] };
    await embed(visit, JSON.stringify(patch), { url, sounds });
    assert.equal(await visit.call(() => crossOriginIsolated), false);
    await visit.until(() => window.loudest() > 0);

    await visit.call(() => window.player.stop());
    await hears(visit, 0);
    await visit.call(() => window.player.load('seed:1').then(() => window.player.play()));
    await visit.until(() => window.loudest() > 0);
  }),
);

test(
  'sounds that are too long together are refused before they are decoded',
  site.visit(async (visit) => {
    const url = (file) => `data:audio/wav;base64,${file.toString('base64')}`;
    const vast = sineWav(400, 0.01);
    vast.writeUInt32LE(2 * 2 ** 28, 40);
    const sounds = { 'short.wav': url(sineWav(400, 0.01)), 'vast.wav': url(vast) };
    const sources = Object.keys(sounds).map((file) => ({ file }));
    await assert.rejects(
      embed(visit, JSON.stringify({ quern: 1, sources, streams: [{}] }), { sounds }),
      /too long together/,
    );
  }),
);

test(
  'the example game follows its player into the cave',
  site.visit(async (visit) => {
    const { page } = visit;
    await page.goto(new URL('embed/example.html', site.url).href);
    await page.click('#start');
    await page.waitForSelector('#state:has-text("In the meadow")');
    await page.hover('#world', { position: { x: 600, y: 100 } });
    await page.waitForSelector('#state:has-text("In the cave")');
  }),
);
