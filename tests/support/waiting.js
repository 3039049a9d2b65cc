// Waiting that fails rather than hangs.
import { setTimeout as sleep } from 'node:timers/promises';

/** Only a fault takes this long. It is there so that nothing can hang. */
export const PATIENCE_MS = 120_000;

export function inTime(promise, what, ms = PATIENCE_MS) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${ms / 1000} s: ${what}`)), ms);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** Asks again and again until the answer is truthy, and gives it. */
export async function eventually(ask, what) {
  for (const end = performance.now() + PATIENCE_MS; performance.now() < end; await sleep(50)) {
    const answer = await ask();
    if (answer) {
      return answer;
    }
  }
  throw new Error(`it never came about: ${what}`);
}
