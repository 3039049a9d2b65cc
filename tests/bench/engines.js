// Runs a patch file on Quern, natively and in Chromium, and the cloud on Web Audio's own nodes.
import { resolve } from 'node:path';

import { serve } from '../../scripts/serve.js';
import { launch } from '../browser/harness.js';
import { RATE, run, save } from './bench.js';
import { GAIN } from './workloads.js';

const PROGRAM = resolve('build/native/bench_render');

export const native = (file, seconds, ...target) =>
  JSON.parse(run(PROGRAM, [file, seconds, ...target]));

/** In the page: renders a context, and measures all but its first second. */
function installTimer() {
  window.timed = async (context) => {
    let began;
    context.suspend(1).then(async () => {
      // That second took milliseconds. In real time, V8 would have optimised the module by now.
      await new Promise((resolve) => setTimeout(resolve, 1000));
      began = performance.now();
      context.resume();
    });
    const sound = await context.startRendering();
    const load = (performance.now() - began) / 1000 / (sound.duration - 1);
    const samples = sound.getChannelData(0).subarray(context.sampleRate);
    const average = (of) => samples.reduce((sum, x) => sum + of(x), 0) / samples.length;
    return { load, mean: average((x) => x), rms: Math.sqrt(average((x) => x * x)) };
  };
  window.bytes = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer());
  window.engine = async () =>
    WebAssembly.compile(await window.bytes('/build/wasm/web/engine/quern-engine.wasm'));
}

async function inWorklet({ file, seconds, speakers, rate }) {
  const context = new OfflineAudioContext(speakers, (seconds + 1) * rate, rate);
  await context.audioWorklet.addModule('/web/src/audio/processor.js');
  const processorOptions = { module: await window.engine(), script: await window.bytes(file) };
  const options = { outputChannelCount: [speakers], processorOptions };
  new AudioWorkletNode(context, 'quern', options).connect(context.destination);
  return window.timed(context);
}

/** A worklet has no fine clock, so single blocks are timed on the same module in the page. */
async function blockTimes({ file, seconds, rate }) {
  const { EngineModule } = await import('/web/src/audio/engine-module.js');
  const engine = new EngineModule(await window.engine(), rate, false);
  engine.obey(await window.bytes(file));
  const outputs = [new Float32Array(128), new Float32Array(128)];
  const times = Array.from({ length: ((seconds + 1) * rate) / 128 }, () => {
    const began = performance.now();
    engine.process([], outputs);
    return (performance.now() - began) / 1000;
  });
  return times.slice(rate / 128);
}

/** Each grain's nodes are made just before it starts, as a real-time program would make them. */
async function onNodes({ file, seconds, grains, gain, rate }) {
  const context = new OfflineAudioContext(2, (seconds + 1) * rate, rate);
  const buffer = await context.decodeAudioData((await window.bytes(file)).buffer);
  const hann = Float32Array.from(
    { length: 512 },
    (_, n) => gain * Math.sin((Math.PI * n) / 511) ** 2,
  );
  const between = (low, high) => low + Math.random() * (high - low);
  const slice = 1280 / rate;
  let made = 0;
  const fill = (until) => {
    for (let time; (time = made / (grains * 10)) < until; ++made) {
      const source = new AudioBufferSourceNode(context, {
        buffer,
        playbackRate: 2 ** between(-1, 1),
      });
      const envelope = new GainNode(context, { gain: 0 });
      const panner = new StereoPannerNode(context, { pan: between(-1, 1) });
      envelope.gain.setValueCurveAtTime(hann, time, 0.1);
      source.connect(envelope).connect(panner).connect(context.destination);
      source.onended = () => panner.disconnect();
      source.start(time, between(0, 0.8) * buffer.duration);
      source.stop(time + 0.1);
    }
  };
  fill(slice);
  for (let time = slice; time < seconds + 0.99; time += slice) {
    context.suspend(time).then(() => {
      fill(time + slice);
      context.resume();
    });
  }
  return window.timed(context);
}

export async function openChromium() {
  const server = await serve('.');
  const browser = await launch();
  const page = await browser.newPage();
  await page.addInitScript(installTimer);
  const commands = new Map();
  const commandsOf = (file) => {
    if (!commands.has(file)) {
      commands.set(file, `/build/bench/${save(`${file}.commands`, run(PROGRAM, [file]))}`);
    }
    return commands.get(file);
  };
  // A new document each time, so that the last one's garbage costs nothing.
  const call = async (script, job) => {
    await page.goto(`${server.url}build/bench/${save('blank.html', '<!doctype html>')}`);
    return page.evaluate(script, { rate: RATE, ...job });
  };
  return {
    version: browser.version(),
    worklet: (file, seconds, speakers = 2) =>
      call(inWorklet, { file: commandsOf(file), seconds, speakers }),
    blockTimes: (file, seconds) => call(blockTimes, { file: commandsOf(file), seconds }),
    nodes: (file, seconds, grains) =>
      call(onNodes, { file: `/build/bench/${file}`, seconds, grains, gain: GAIN }),
    close: () => Promise.all([browser.close(), server.close()]),
  };
}
