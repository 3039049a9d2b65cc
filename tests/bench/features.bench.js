// What each feature adds to the cloud.
import { noise, printTable } from './bench.js';
import { costsOf } from './engines.js';
import { cloud } from './workloads.js';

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

const clouds = Object.entries(features).map(([name, feature], index) => ({
  name,
  file: `feature-${index}`,
  patch: cloud(feature),
  seconds: 2,
}));
printTable('Nanoseconds a grain-sample', ['Feature', 'Worklet', 'Native'], await costsOf(clouds));
