// Quern beside SuperCollider, Csound and Web Audio's nodes.
import { FEW_ROUNDS, cost, noise, printTable, sideBySide, synthesise } from './bench.js';
import { native, openChromium } from './engines.js';
import { csound, superCollider } from './peer-engines.js';
import { BOTH_FILTERS, GAIN, cloud, savePatch } from './workloads.js';

const SECONDS = 2;
/** The nodes cannot play the whole cloud in reasonable time. */
const NODE_GRAINS = 256;

const source = noise();
const chromium = await openChromium();
const grainBuf = (seconds) =>
  `GrainBuf.ar(2, trigger, ${seconds}, 0, ratio, draw.(0, 0.8), 4, draw.(-1, 1), -1, 2048)`;
// Not TExpRand: it repeats a fifth of its values, and sines of one frequency interfere.
const hz = 'draw.(1000, 4000)';
const tone = { position: 0, pitch: 0, frequency: { range: [1000, 4000] } };
const workloads = {
  Cloud: { quern: { source }, grains: grainBuf(0.1) },
  'Both filters': { quern: { source, lanes: BOTH_FILTERS }, grains: grainBuf(0.1), unlike: true },
  '2 ms grains': {
    quern: { source, lanes: { density: 48000, duration: 2 } },
    grains: grainBuf(0.002),
    seconds: 15,
  },
  Sine: {
    quern: { source: 'sine', lanes: tone },
    grains: `GrainSin.ar(2, trigger, 0.1, ${hz}, draw.(-1, 1), -1, 2048)`,
  },
  FM: {
    quern: {
      source: 'sine',
      lanes: { ...tone, mod_hz: 100, mod_amount: 300 },
      stream: { modulation: 'fm' },
    },
    grains: `GrainFM.ar(2, trigger, 0.1, ${hz}, 100, 3, draw.(-1, 1), -1, 2048)`,
  },
};

const times = (ratio) => `${ratio.toFixed(2)}×`;
const decibels = (ratio) => `${(20 * Math.log10(ratio)).toFixed(2)} dB`;

async function compare(name, { quern, grains, seconds = SECONDS, unlike }) {
  const patch = cloud(quern);
  const { density, duration } = patch.streams[0].lanes;
  const overlap = (density * duration) / 1000;
  const file = savePatch(name.replaceAll(' ', '-'), patch);
  const results = await sideBySide({
    peer: superCollider('peer', { density, grains, source }, seconds),
    worklet: () => chromium.worklet(file, seconds),
    native: () => native(file, seconds),
    avx2: () => native(file, seconds, 'avx2'),
  });
  const ours = [results.worklet, results.native, results.avx2].map(
    (result) => `${cost(result.load, overlap)} (${times(result.against('peer'))})`,
  );
  const level = unlike ? 'unfiltered' : decibels(results.peer.rms / results.worklet.rms);
  return { results, row: [name, cost(results.peer.load, overlap), ...ours, level] };
}

/** The spread of the rounds, and the ratio if the empty context is not taken off. */
function certainty({ results: { peer, worklet }, row: [name] }) {
  const quartiles = [0.25, 0.75].map((share) => times(worklet.against('peer', share)));
  return [name, quartiles.join(' to '), times(peer.load / worklet.whole)];
}

/**
 * On a constant source, the output's mean is in proportion to the grains that sound at once. With
 * sines its power is: 3/8 for the window, 1/2 for the sine and 1/2 for the pan.
 */
async function countGrains(sine, fm) {
  const byPower = ({ rms }) => (rms ** 2 / ((GAIN ** 2 * 3) / 32)).toFixed(0);
  const constant = synthesise('constant.wav', 1, 10, 'square', 0, 'vol', 0.5);
  const count = ({ mean }, meanPan = 2 / Math.PI) =>
    (mean / (0.5 * GAIN * 0.5 * meanPan)).toFixed(0);
  const quern = (lanes) =>
    chromium.worklet(savePatch('constant', cloud({ source: constant, lanes })), 2);
  const peer = (density, seconds) =>
    superCollider('count', { density, grains: grainBuf(seconds), source: constant }, 4)();
  return [
    ['Quern', 1024, count(await quern({}))],
    ['GrainBuf', 1024, count(peer(10240, 0.1))],
    ['GrainBuf, 2 ms', 96, count(peer(48000, 0.002))],
    ['GrainSin', 1024, byPower(sine.results.peer)],
    ['GrainFM', 1024, byPower(fm.results.peer)],
    ['partikkel', 1024, count(csound(constant, 1), 0.5)],
    ['Web Audio nodes', NODE_GRAINS, count(await chromium.nodes(constant, 2, NODE_GRAINS))],
  ];
}

const compared = [];
for (const [name, workload] of Object.entries(workloads)) {
  compared.push(await compare(name, workload));
}
const results = await sideBySide(
  {
    worklet: () => chromium.worklet('Cloud.json', SECONDS),
    csound: () => csound(source, SECONDS),
    nodes: () => chromium.nodes(source, 1, NODE_GRAINS),
  },
  FEW_ROUNDS,
);
printTable(
  `Nanoseconds a grain-sample, and speed against SuperCollider (Chromium ${chromium.version})`,
  [
    'Workload',
    'SuperCollider',
    'Worklet',
    `Native, ${compared[0].results.native.target}`,
    `Native, ${compared[0].results.avx2.target}`,
    "Peer's level",
  ],
  compared.map(({ row }) => row),
);
printTable(
  'The worklet against SuperCollider',
  ['Workload', 'Middle half of the rounds', 'With the empty context'],
  compared.map(certainty),
);
printTable(
  'The cloud on other engines',
  ['Engine', 'ns a grain-sample', 'Speed of the worklet against it'],
  [
    ['Csound partikkel', cost(results.csound.load, 1024), times(results.worklet.against('csound'))],
    [
      'Web Audio nodes',
      cost(results.nodes.load, NODE_GRAINS),
      times((results.worklet.against('nodes') * 1024) / NODE_GRAINS),
    ],
  ],
);
printTable(
  'Grains at once',
  ['Engine', 'Asked', 'Counted'],
  await countGrains(...compared.slice(-2)),
);
await chromium.close();
