// What each feature adds to the cloud.
import { FEW_ROUNDS, cost, noise, printTable, sideBySide } from './bench.js';
import { native, openChromium } from './engines.js';
import { cloud, savePatch } from './workloads.js';

const source = noise();
const drawn = {
  points: [
    [0, 0],
    [0.05, 1],
    [0.3, 0.4],
    [0.8, 0.3],
    [1, 0],
  ],
};
const features = {
  'Plain cloud': { source },
  'Durations of 50 to 150 ms': { source, lanes: { duration: { range: [50, 150] } } },
  'Stereo source': { source: noise(10, 2) },
  '20-minute source': { source: noise(1200) },
  'Drawn envelope': { source, patch: { envelopes: [drawn] } },
  '8 speakers': { source, patch: { speakers: 8 } },
  Glide: { source, lanes: { glide: 5 } },
  'FM of the recording': {
    source,
    lanes: { mod_hz: 100, mod_amount: 300 },
    stream: { modulation: 'fm' },
  },
  Stretch: { source, lanes: { duration: 50, stretch: 2 } },
  'Saw wave': { source: 'saw' },
  Sinc: { source, stream: { interpolation: 'sinc' }, lanes: { density: 1280 } },
};

const chromium = await openChromium();
const patches = Object.entries(features).map(([name, feature]) => [name, cloud(feature)]);
const contenders = patches.flatMap(([name, patch], index) => {
  const file = savePatch(`feature-${index}`, patch);
  return [
    [`worklet ${name}`, () => chromium.worklet(file, 2, patch.speakers)],
    [`native ${name}`, () => native(file, 2)],
  ];
});
const results = await sideBySide(Object.fromEntries(contenders), FEW_ROUNDS);
await chromium.close();
const rows = patches.map(([name, patch]) => [
  name,
  ...['worklet', 'native'].map((where) =>
    cost(results[`${where} ${name}`].load, patch.streams[0].lanes.density / 10),
  ),
]);
printTable('Nanoseconds a grain-sample', ['Feature', 'Worklet', 'Native'], rows);
