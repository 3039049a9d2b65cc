// Runs a program on a virtual display, with SDL writing its sound to a file.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

// Without -noreset, Xvfb signals xvfb-run as the program leaves. If that falls in the script's
// clean-up, the script exits with 5 in place of the program's status.
export const onDisplay = (...command) => [
  ...['xvfb-run', '-a', '-s', '-screen 0 1280x800x24 -noreset'],
  ...command,
];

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
      SDL_AUDIODRIVER: 'disk',
      SDL_DISKAUDIOFILE: soundFile(home),
      ...env,
    },
  });
  return { status, said: stdout + stderr };
}
