// The page's pool of workers, with stand-ins for the workers and the clock.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as turn } from 'node:timers/promises';

import { JobPool } from '../../web/src/page/jobs.js';

const MEGABYTE = 1 << 20;

/** Starts job 1, and lets its worker answer that it holds this much memory. */
async function finishJob({ mock }, bytes) {
  const workers = [];
  let asked;
  globalThis.Worker = class {
    ended = false;
    constructor() {
      workers.push(this);
    }
    postMessage = () => asked();
    terminate = () => (this.ended = true);
  };
  mock.method(globalThis, 'fetch', async () => new Response('\0asm\x01\0\0\0'));
  mock.timers.enable({ apis: ['setTimeout'] });

  const delivered = [];
  const pool = new JobPool((job) => delivered.push(job));
  const start = (job) =>
    new Promise((resolve) => {
      asked = resolve;
      pool.start(job, 'identify_file', []);
    });
  const wait = (ms) => {
    mock.timers.tick(ms);
    return turn();
  };
  await start(1);
  workers[0].onmessage({ data: { job: 1, kind: 'result', parts: [], bytes } });
  return { pool, workers, delivered, start, wait };
}

test("a light job's result comes at once, and its worker takes the next", async (test) => {
  const { workers, delivered, start } = await finishJob(test, 20 * MEGABYTE);
  assert.deepEqual(delivered, [1]);
  await start(2);
  assert.deepEqual(
    workers.map(({ ended }) => ended),
    [false],
  );
});

test("a heavy job's result waits until its worker's memory is gone", async (test) => {
  const { workers, delivered, start, wait } = await finishJob(test, 500 * MEGABYTE);
  assert.ok(workers[0].ended);
  await wait(499);
  assert.deepEqual(delivered, []);
  await wait(1);
  assert.deepEqual(delivered, [1]);
  await start(2);
  assert.equal(workers.length, 2);
});

test('a job that is cancelled during that wait says nothing', async (test) => {
  const { pool, delivered, wait } = await finishJob(test, 500 * MEGABYTE);
  pool.cancel(1);
  await wait(500);
  assert.deepEqual(delivered, []);
});
