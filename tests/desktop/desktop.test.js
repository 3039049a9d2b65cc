// The desktop app, started as a user or a script would start it.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync } from 'node:fs';
import { resolve } from 'node:path';
import { test } from 'node:test';

import { assertNear, frequency, program, quern, rms, sinePatch, write } from '../cli/support.js';
import { heard, runAtHome, soundFile } from './display.js';

const desktop = `${program}-desktop`;
const RATE = 48000;

const newHome = () => resolve(mkdtempSync('home-'));

const runDesktop = (args, home, env) => runAtHome([desktop, ...args], home, env);

/** Plays for `seconds` of the engine's time, and gives each channel from the first sound on. */
function play(args, { seconds = 1, outputs = 2, home = newHome() } = {}) {
  const options = ['--seconds', `${seconds}`, '--outputs', `${outputs}`];
  const { status, said } = runDesktop([...args, ...options], home);
  assert.equal(status, 0, said);
  const samples = heard(home);
  const first = samples.findIndex((x) => x !== 0);
  assert.ok(first >= 0, 'the output is silent');
  const sound = samples.subarray(first - (first % outputs));
  return Array.from({ length: outputs }, (_, c) => sound.filter((_, i) => i % outputs === c));
}

/** Well inside the second that was played. */
const middle = (channel) => channel.subarray(0.3 * RATE, 0.8 * RATE);

test('a seed plays on the factory sounds, within full scale', () => {
  const [left, right] = play(['seed:1'], { seconds: 2 });
  assert.ok(rms(left) + rms(right) > 0.002);
  assert.ok([...left, ...right].every((x) => Math.abs(x) <= 1));
});

test('a patch file finds the sound beside it, and both are there at the next start', () => {
  const tone = write('tone.json', sinePatch({ frequency: 600 }));
  const patch = write('piece/patch.json', {
    quern: 1,
    sources: [{ file: 'töne.wav' }],
    streams: [{ lanes: { position: 0.5 } }],
  });
  quern('render', tone, '--seconds', 1, '-o', 'piece/töne.wav');
  const home = newHome();
  assertNear(frequency(middle(play([patch], { home })[0]), RATE), 600, 1);
  assertNear(frequency(middle(play([], { home })[0]), RATE), 600, 1);
});

test('a ring has an output for each speaker, or is folded down', () => {
  // Pan 0.5 is the second of four speakers, which stands on the right.
  const lanes = { frequency: 400, pan: 0.5, gain: -6 };
  const ring = write('ring.json', sinePatch(lanes, { speakers: 4 }));
  const level = 10 ** (-6 / 20) / Math.SQRT2;
  for (const outputs of [4, 2]) {
    play([ring], { outputs }).forEach((channel, index) =>
      assertNear(rms(middle(channel)), index === 1 ? level : 0, 0.005, `output ${index}`),
    );
  }
});

test('with no sound system or no display, it says so', () => {
  const silent = runDesktop(['seed:1', '--seconds', '1'], newHome(), { SDL_AUDIODRIVER: 'none' });
  assert.equal(silent.status, 1);
  assert.match(silent.said, /quern-desktop: There is no sound system/);

  const blind = runDesktop([], newHome(), { SDL_VIDEODRIVER: 'x11', DISPLAY: undefined });
  assert.equal(blind.status, 1);
  assert.match(blind.said, /quern-desktop: /);

  assert.equal(runDesktop(['--outputs', '99'], newHome()).status, 2);
});

test('a timed run names a file that is not there, and does not play another piece', () => {
  const home = newHome();
  const { status, said } = runDesktop(['absent.json', '--seconds', '1'], home);
  assert.equal(status, 1, said);
  assert.match(said, /quern-desktop: .*absent\.json/);
  assert.ok(!existsSync(soundFile(home)), 'the output was opened');
});
