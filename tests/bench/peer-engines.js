// Runs SuperCollider and Csound without a device, in blocks of 128.
import { readFileSync } from 'node:fs';

import { FOLDER, RATE, run, save } from './bench.js';
import { GAIN } from './workloads.js';

/** Times `render(true)`, less `render(false)`, which starts up and writes as much silence. */
function timed(render, seconds) {
  const [empty, whole] = [false, true].map((sounding) => {
    const began = performance.now();
    render(sounding);
    return (performance.now() - began) / 1000 / seconds;
  });
  // Straight from the file's floats, since a converter would clip them.
  const file = readFileSync(`${FOLDER}/peer.wav`);
  const start = file.indexOf('data') + 8 + (RATE / 4) * 8;
  let [sum, energy] = [0, 0];
  const frames = (seconds - 0.25) * RATE;
  for (let frame = 0; frame < frames; ++frame) {
    const left = file.readFloatLE(start + frame * 8);
    sum += left;
    energy += left * left;
  }
  return { load: whole - empty, mean: sum / frames, rms: Math.sqrt(energy / frames) };
}

/**
 * Prepares a measurement of `grains`, a grain UGen that may use `trigger` and `draw`. A trigger
 * needs a low sample before it, so past half the rate several UGens share the density.
 */
export function superCollider(name, { density, grains, source }, seconds) {
  const copies = Math.ceil(density / (RATE / 2));
  const score = `
    var definition = SynthDef(\\cloud, { ${copies}.do {
      var trigger = Impulse.ar(${density / copies});
      var draw = { |low, high| TRand.ar(low, high, trigger) };
      var ratio = TExpRand.ar(0.5, 2, trigger);
      Out.ar(0, ${GAIN} * ${grains})
    }});
    [false, true].do { |sounding|
      Score([[0, [\\b_allocRead, 0, "${source}"]], [0, [\\d_recv, definition.asBytes]],
        [0, if(sounding, [\\s_new, \\cloud, 1000, 0, 0], [\\c_set, 0, 0])],
        [${seconds}, [\\c_set, 0, 0]]
      ]).writeOSCFile("${name}-" ++ sounding ++ ".osc")
    };
    0.exit`;
  const env = { ...process.env, QT_QPA_PLATFORM: 'offscreen', QTWEBENGINE_DISABLE_SANDBOX: '1' };
  run('sclang', [save(`${name}.scd`, `(${score})`)], { env, timeout: 120_000 });
  const settings = ['-o', 2, '-z', 128, '-m', 262144, '-V', -2, '-D', 0];
  const render = (sounding) =>
    run('scsynth', [
      '-N',
      `${name}-${sounding}.osc`,
      '_',
      'peer.wav',
      RATE,
      'WAV',
      'float',
      ...settings,
    ]);
  return () => timed(render, seconds);
}

/** The cloud on partikkel, which interpolates linearly and pans in eight places. */
export function csound(source, seconds) {
  const orchestra = save(
    'cloud.orc',
    `sr = ${RATE}
    ksmps = 128
    nchnls = 2
    0dbfs = 1
    giSource  ftgen 1, 0, 524288, -1, "${source}", 0, 0, 1
    giCosine  ftgen 2, 0, 8193, 9, 1, 1, 90
    giHann    ftgen 3, 0, 4096, 20, 2
    giPans    ftgen 4, 0, 16, -2, 0, 7, 0, .14, .28, .43, .57, .71, .86, 1
    giOneWave ftgen 5, 0, 8, -2, 0, 0, 1, 0, 0, 0, 0
    instr 1
      aPosition random 0, 0.8
      kRate random 0.5, 2
      aZero = 0
      aL, aR partikkel 10240, 0, -1, aZero, 1, giHann, -1, -1, 1, 0.5, 100, ${GAIN}, -1, \\
          kRate * sr / 524288, 0.5, -1, -1, aZero, -1, -1, giCosine, 1, 1, 1, giPans, 0, \\
          giSource, giSource, giSource, giSource, giOneWave, \\
          aPosition, aPosition, aPosition, aPosition, 1, 1, 1, 1, 2048
      outs aL, aR
    endin\n`,
  );
  const render = (sounding) =>
    run('csound', [
      '-m0',
      '-d',
      '-f',
      '-W',
      '-o',
      'peer.wav',
      orchestra,
      save('cloud.sco', `${sounding ? `i1 0` : `f0`} ${seconds}\n`),
    ]);
  return timed(render, seconds);
}
