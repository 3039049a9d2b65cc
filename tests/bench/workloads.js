// The cloud: Hann grains of 100 ms, 1024 at once, each with its own place, pitch and pan.
import { save } from './bench.js';

export const GAIN = 0.02;

export function cloud({ source, lanes = {}, stream = {}, patch = {} }) {
  return {
    quern: 1,
    master: { limiter: false },
    sources: [source.endsWith('.wav') ? { file: source } : { wave: source }],
    streams: [
      {
        lanes: {
          density: 10240,
          duration: 100,
          position: { range: [0, 0.8] },
          pitch: { range: [-12, 12] },
          pan: { range: [-1, 1] },
          gain: 20 * Math.log10(GAIN),
          ...lanes,
        },
        ...stream,
      },
    ],
    ...patch,
  };
}

export const BOTH_FILTERS = {
  lowpass: { range: [2000, 12000], scale: 'log' },
  highpass: { range: [100, 1000], scale: 'log' },
};

export const savePatch = (name, patch) => save(`${name}.json`, JSON.stringify(patch));
