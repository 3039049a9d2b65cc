// Runs the desktop app on a virtual display, with SDL writing its sound to a file.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { test } from 'node:test';

import { assertNear, frequency, program, quern, rms, sinePatch, write } from '../cli/support.js';

const desktop = `${program}-desktop`;
const RATE = 48000;

const newHome = () => resolve(mkdtempSync('home-'));

function run(command, home, env = {}) {
  const { status, stdout, stderr } = spawnSync(command[0], command.slice(1), {
    encoding: 'utf8',
    timeout: 300_000,
    env: {
      PATH: process.env.PATH,
      HOME: home,
      SDL_AUDIODRIVER: 'disk',
      SDL_DISKAUDIOFILE: `${home}/sound.raw`,
      ...env,
    },
  });
  return { status, said: stdout + stderr };
}

const onDisplay = (...args) => ['xvfb-run', '-a', '-s', '-screen 0 1280x800x24', desktop, ...args];

/** Plays for `seconds` of the engine's time, and gives each channel from the first sound on. */
function play(args, { seconds = 1, outputs = 2, home = newHome() } = {}) {
  const options = ['--seconds', `${seconds}`, '--outputs', `${outputs}`];
  const { status, said } = run(onDisplay(...args, ...options), home);
  assert.equal(status, 0, said);
  const samples = new Float32Array(Uint8Array.from(readFileSync(`${home}/sound.raw`)).buffer);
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
  const silent = run(onDisplay('seed:1', '--seconds', '1'), newHome(), { SDL_AUDIODRIVER: 'none' });
  assert.equal(silent.status, 1);
  assert.match(silent.said, /quern-desktop: There is no sound system/);

  const blind = run([desktop], newHome(), { SDL_VIDEODRIVER: 'x11' });
  assert.equal(blind.status, 1);
  assert.match(blind.said, /quern-desktop: /);

  assert.equal(run([desktop, '--outputs', '99'], newHome()).status, 2);
});

test('a timed run names a file that is not there, and does not play another piece', () => {
  const { status, said } = run(onDisplay('absent.json', '--seconds', '1'), newHome());
  assert.equal(status, 1);
  assert.match(said, /quern-desktop: .*absent\.json/);
});
