// Sound as the browser tests make, read and compare it. None of it shares code with Quern.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { eventually } from '../support/waiting.js';
import { dropFile, quern } from './harness.js';

/** A new folder, which goes when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'quern-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

const scratch = scratchFolder();

/** A mono 16-bit WAV file. */
export function sineWav(hz, seconds = 1, rate = 48000) {
  const samples = Int16Array.from(
    { length: seconds * rate },
    (_, frame) => 16000 * Math.sin((2 * Math.PI * hz * frame) / rate),
  );
  const header = Buffer.from('RIFF....WAVEfmt ....................data....');
  header.writeUInt32LE(36 + samples.byteLength, 4);
  [16, 0x10001, rate, 2 * rate, 0x100002].forEach((field, i) =>
    header.writeUInt32LE(field, 16 + 4 * i),
  );
  header.writeUInt32LE(samples.byteLength, 40);
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

/** Of a float or 24-bit WAV file. */
export function readWav(file) {
  const chunks = {};
  for (let at = 12; at + 8 <= file.length;) {
    const size = file.readUInt32LE(at + 4);
    chunks[file.toString('latin1', at, at + 4)] = file.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  const { 'fmt ': format, data } = chunks;
  const count = format.readUInt16LE(2);
  const bytes = format.readUInt16LE(14) / 8;
  const sample = (at) => (bytes === 4 ? data.readFloatLE(at) : data.readIntLE(at, 3) / 2 ** 23);
  const channels = Array.from({ length: count }, (_, channel) =>
    Float32Array.from({ length: data.length / bytes / count }, (_, frame) =>
      sample((frame * count + channel) * bytes),
    ),
  );
  return { rate: format.readUInt32LE(4), channels };
}

export const hashOf = (samples) => createHash('sha256').update(samples).digest('hex');

/** What `quern render` makes. Silence is refused, because it would equal any other. */
export function renderNatively(input, seconds, rate, format = 'f32') {
  const path = join(scratch, 'render.wav');
  quern(
    'render',
    input,
    '-o',
    path,
    `--seconds=${seconds}`,
    `--rate=${rate}`,
    `--format=${format}`,
  );
  const { channels } = readWav(readFileSync(path));
  assert.ok(
    channels.some((channel) => channel.some((sample) => Math.abs(sample) > 0.001)),
    `${input} is silent`,
  );
  return channels;
}

/** Runs in a page: the hash of each speaker of `quern.render`. */
export async function hashRender([seconds, rate]) {
  const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  const speakers = await window.quern.render(seconds, rate);
  return Promise.all(
    speakers.map(async (samples) =>
      hex(new Uint8Array(await crypto.subtle.digest('SHA-256', samples))),
    ),
  );
}

/**
 * Drops a sound that the decoder reads and prepares in several pieces, and compares grains from all
 * over it, in all its octaves, with `quern render`. `call` runs a script in the page.
 */
export async function assertLongSoundIsExact(call) {
  const sound = sineWav(31.7, 50);
  await call(dropFile, ['long.wav', sound.toString('base64')]);
  const source = await eventually(
    () => call(() => window.quern.patch().sources.find(({ file }) => file === 'long.wav')),
    'the sound is decoded',
  );
  assert.equal(source.hash, hashOf(sound).slice(0, 16));
  const lanes = { density: 500, gain: -30, position: { range: [0, 1] }, pitch: { range: [0, 72] } };
  const patch = JSON.stringify({ quern: 1, sources: [source], streams: [{ lanes }] });
  await call((text) => window.quern.load(text), patch);
  writeFileSync(join(scratch, 'long.wav'), sound);
  writeFileSync(join(scratch, 'long.json'), patch);
  assert.deepEqual(
    await call(hashRender, [1, 48000]),
    renderNatively(join(scratch, 'long.json'), 1, 48000).map(hashOf),
  );
}

/** The power near a frequency, summed over short Hann windows, so that gaps and jumps hardly count. */
export function powerNear(samples, hz, rate) {
  const size = 512;
  let power = 0;
  for (let start = 0; start + size <= samples.length; start += size) {
    let re = 0;
    let im = 0;
    for (let i = 0; i < size; ++i) {
      const value = samples[start + i] * (1 - Math.cos((2 * Math.PI * i) / size));
      re += value * Math.cos((2 * Math.PI * hz * i) / rate);
      im += value * Math.sin((2 * Math.PI * hz * i) / rate);
    }
    power += re * re + im * im;
  }
  return power;
}
