// Runs a program on a virtual display, with SDL writing its sound to a file.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { after, before } from 'node:test';

import { cleanUp, startDisplay } from '../support/programs.js';

let display;
const cleanUps = [];
before(async () => (display = await startDisplay(cleanUps)));
after(() => cleanUp(cleanUps));

export const soundFile = (home) => `${home}/sound.raw`;

/** The interleaved samples of the last run in `home`. */
export const heard = (home) =>
  new Float32Array(Uint8Array.from(readFileSync(soundFile(home))).buffer);

export function runAtHome([program, ...args], home, env = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: 'utf8',
    timeout: 300_000,
    env: {
      PATH: process.env.PATH,
      HOME: home,
      DISPLAY: display,
      SDL_AUDIODRIVER: 'disk',
      SDL_DISKAUDIOFILE: soundFile(home),
      ...env,
    },
  });
  return { status, said: stdout + stderr };
}
