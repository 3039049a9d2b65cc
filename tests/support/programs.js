// Other programs that tests need. Each server is the test's own, and ends with it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

import { inTime } from './waiting.js';

export function findProgram(...names) {
  for (const name of names) {
    for (const folder of process.env.PATH.split(delimiter)) {
      try {
        accessSync(join(folder, name), constants.X_OK);
        return join(folder, name);
      } catch {
        // Not in this folder.
      }
    }
  }
  throw new Error(`${names[0]} is not on the PATH`);
}

/** Starts a server that `cleanUps` will end. `ready` says when it answers. */
export async function startServer(cleanUps, [program, ...args], ready, env = process.env) {
  const child = spawn(findProgram(program), args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  let complaints = '';
  child.stderr.on('data', (text) => (complaints += text));
  const ended = once(child, 'exit');
  cleanUps.push(async () => {
    child.kill();
    await inTime(ended, `ending ${program}`, 10_000).catch(() => child.kill('SIGKILL'));
  });
  const failed = ended.then(() => Promise.reject(new Error(`${program} ended: ${complaints}`)));
  return inTime(Promise.race([ready(child), failed]), `starting ${program}`);
}

/**
 * Xvfb takes a free display, and prints its number once it is ready. xvfb-run waits for a signal
 * instead, and now and then gives a status of its own in place of the program's.
 */
export function startDisplay(cleanUps) {
  const args = ['-displayfd', '1', '-screen', '0', '1280x800x24', '-nolisten', 'tcp', '-noreset'];
  return startServer(
    cleanUps,
    ['Xvfb', ...args],
    async ({ stdout }) => `:${parseInt(await once(stdout, 'data'))}`,
  );
}

/** Undoes the last thing first. */
export async function cleanUp(cleanUps) {
  for (const undo of cleanUps.reverse()) {
    await undo();
  }
}
