// Runs a patch file on Quern, natively and in Chromium, and the cloud on Web Audio's own nodes.
import { resolve } from 'node:path';

import { serve } from '../../scripts/serve.js';
import { launch } from '../browser/harness.js';
import { FEW_ROUNDS, RATE, cost, run, save, sideBySide } from './bench.js';
import { GAIN, savePatch } from './workloads.js';

const PROGRAM = resolve('build/native/bench_render');

export const native = (file, seconds, ...target) =>
  JSON.parse(run(PROGRAM, [file, seconds, ...target]));

/** In the page: renders a context, and measures all but its first second. */
function installTimer() {
  const render = async (context, pauseMs) => {
    let began;
    context.suspend(1).then(async () => {
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
      began = performance.now();
      context.resume();
    });
    const sound = await context.startRendering();
    return { sound, load: (performance.now() - began) / 1000 / (sound.duration - 1) };
  };
  window.timed = async (context, pauseMs = 0) => {
    const { sound, load } = await render(context, pauseMs);
    // A context with no nodes takes time too, most of it for the pages of the result.
    const { numberOfChannels, length, sampleRate } = sound;
    const empty = await render(new OfflineAudioContext(numberOfChannels, length, sampleRate), 0);
    const samples = sound.getChannelData(0).subarray(sampleRate);
    const average = (of) => samples.reduce((sum, x) => sum + of(x), 0) / samples.length;
    return {
      load: load - empty.load,
      whole: load,
      mean: average((x) => x),
      rms: Math.sqrt(average((x) => x * x)),
    };
  };
  window.bytes = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer());
  window.engine = async () =>
    (window.module ??= WebAssembly.compile(
      await window.bytes('/build/wasm/web/engine/quern-engine.wasm'),
    ));
  window.played = new Set();
}

async function inWorklet({ file, seconds, speakers, rate }) {
  const context = new OfflineAudioContext(speakers, (seconds + 1) * rate, rate);
  await context.audioWorklet.addModule('/web/src/audio/processor.js');
  const processorOptions = { module: await window.engine(), script: await window.bytes(file) };
  const options = { outputChannelCount: [speakers], processorOptions };
  new AudioWorkletNode(context, 'quern', options).connect(context.destination);
  // The first second takes milliseconds. In real time, V8 would have optimised the module by then.
  const pauseMs = window.played.has(file) ? 0 : 1000;
  window.played.add(file);
  return window.timed(context, pauseMs);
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
  const blank = `${server.url}build/bench/${save('blank.html', '<!doctype html>')}`;
  const open = async () => {
    const opened = await browser.newPage();
    await opened.addInitScript(installTimer);
    await opened.goto(blank);
    return opened;
  };
  const page = await open();
  const commands = new Map();
  const commandsOf = (file) => {
    if (!commands.has(file)) {
      commands.set(file, `/build/bench/${save(`${file}.commands`, run(PROGRAM, [file]))}`);
    }
    return commands.get(file);
  };
  const call = (script, job, where = page) => where.evaluate(script, { rate: RATE, ...job });
  /** In a page of their own, so that their garbage costs the worklet nothing. */
  const nodes = async (file, seconds, grains) => {
    const own = await open();
    const job = { file: `/build/bench/${file}`, seconds, grains, gain: GAIN };
    return call(onNodes, job, own).finally(() => own.close());
  };
  return {
    version: browser.version(),
    worklet: (file, seconds, speakers = 2) =>
      call(inWorklet, { file: commandsOf(file), seconds, speakers }),
    blockTimes: (file, seconds) => call(blockTimes, { file: commandsOf(file), seconds }),
    nodes,
    close: () => Promise.all([browser.close(), server.close()]),
  };
}

/**
 * Rows of each cloud's name, and its cost in the worklet and natively.
 * @param {{ name: string, file: string, patch: object, seconds: number }[]} clouds Of 100 ms grains.
 */
export async function costsOf(clouds) {
  const chromium = await openChromium();
  const contenders = clouds.flatMap(({ name, file, patch, seconds }) => {
    const path = savePatch(file, patch);
    return [
      [`worklet ${name}`, () => chromium.worklet(path, seconds, patch.speakers)],
      [`native ${name}`, () => native(path, seconds)],
    ];
  });
  const results = await sideBySide(Object.fromEntries(contenders), FEW_ROUNDS);
  await chromium.close();
  return clouds.map(({ name, patch }) => [
    name,
    ...['worklet', 'native'].map((where) =>
      cost(results[`${where} ${name}`].load, patch.streams[0].lanes.density / 10),
    ),
  ]);
}
