// Time against the number of grains, and memory against a render's length.
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';

import { FOLDER, FEW_ROUNDS, cost, noise, printTable, run, sideBySide } from './bench.js';
import { native, openChromium } from './engines.js';
import { cloud, savePatch } from './workloads.js';

const source = noise();
const counts = [64, 256, 1024, 4096, 8192];
const chromium = await openChromium();
const contenders = counts.flatMap((count) => {
  const file = savePatch(`cloud-${count}`, cloud({ source, lanes: { density: count * 10 } }));
  const seconds = Math.max(1, 2048 / count);
  return [
    [`worklet ${count}`, () => chromium.worklet(file, seconds)],
    [`native ${count}`, () => native(file, seconds)],
  ];
});
const results = await sideBySide(Object.fromEntries(contenders), FEW_ROUNDS);
await chromium.close();
printTable(
  'Nanoseconds a grain-sample',
  ['Grains at once', 'Worklet', 'Native'],
  counts.map((count) => [
    count,
    ...['worklet', 'native'].map((name) => cost(results[`${name} ${count}`].load, count)),
  ]),
);

function peakMegabytes(seconds) {
  const render = [
    'render',
    'cloud-64.json',
    '-o',
    'long.wav',
    '--format',
    's16',
    '--seconds',
    seconds,
  ];
  run('time', ['-o', 'memory.txt', '-f', '%M', resolve('build/native/quern'), ...render]);
  rmSync(`${FOLDER}/long.wav`);
  return (readFileSync(`${FOLDER}/memory.txt`, 'utf8') / 1000).toFixed(1);
}
printTable(
  'Peak memory of quern render',
  ['Seconds', 'MB'],
  [60, 3600].map((seconds) => [seconds, peakMegabytes(seconds)]),
);
