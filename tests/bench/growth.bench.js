// Time against the number of grains, and memory against a render's length.
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';

import { FOLDER, noise, printTable, run } from './bench.js';
import { costsOf } from './engines.js';
import { cloud } from './workloads.js';

const source = noise();
const clouds = [64, 256, 1024, 4096, 8192].map((count) => ({
  name: `${count}`,
  file: `cloud-${count}`,
  patch: cloud({ source, lanes: { density: count * 10 } }),
  seconds: Math.max(1, 2048 / count),
}));
printTable(
  'Nanoseconds a grain-sample',
  ['Grains at once', 'Worklet', 'Native'],
  await costsOf(clouds),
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
