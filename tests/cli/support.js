// Runs the command line as a user would, in a folder of its own for each test file.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const program = fileURLToPath(new URL('../../build/native/quern', import.meta.url));

const folder = mkdtempSync(join(tmpdir(), 'quern-cli-'));
process.chdir(folder);
// The same dither and noise in every run.
process.env.SOX_OPTS = '-R';
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const maxBuffer = 1 << 28;

/** `limits` are options of bash's ulimit. */
export function run(args, { limits, ...options } = {}) {
  const command = `${limits ? `ulimit ${limits} && ` : ''}exec "$0" "$@"`;
  return spawnSync('bash', ['-c', command, program, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer,
    ...options,
  });
}

/** A command that must succeed. */
export function quern(...args) {
  const result = run(args);
  assert.equal(result.status, 0, `quern ${args.join(' ')}: ${result.stderr}`);
  return result;
}

/** A command that must fail with one line on standard error, which matches each of `patterns`. */
export function refused(status, args, patterns = [], options = {}) {
  const result = run(args, options);
  const context = `quern ${args.join(' ').slice(0, 200)}: ${result.stderr}`;
  assert.equal(result.status, status, context);
  assert.match(result.stderr, /^quern: [^\n]+\n$/, context);
  for (const pattern of patterns) {
    assert.match(result.stderr, pattern, context);
  }
}

/** Runs other programs through the shell, and gives what they print. */
export const shell = (command) =>
  execFileSync('bash', ['-ec', command], { maxBuffer, stdio: ['ignore', 'pipe', 'pipe'] });

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  const plain = typeof content === 'string' || Buffer.isBuffer(content);
  writeFileSync(path, plain ? content : JSON.stringify(content));
  return path;
}

export const sinePatch = (lanes = {}, more = {}) => ({
  quern: 1,
  sources: [{ wave: 'sine' }],
  streams: [{ lanes }],
  ...more,
});

/** One grain that plays a file straight through, on one speaker. */
export const playback = (file, lanes = {}) => ({
  quern: 1,
  speakers: 1,
  master: { limiter: false },
  sources: [{ file }],
  envelopes: ['rectangle'],
  streams: [{ lanes: { density: 0.01, duration: 30000, ...lanes } }],
});

/** Reads a WAV file of 32-bit floats. */
export function readFloatWav(path) {
  const bytes = readFileSync(path);
  const count = bytes.readUInt16LE(22);
  const data = bytes.indexOf('data', 36) + 8;
  const frames = bytes.readUInt32LE(data - 4) / 4 / count;
  const channels = Array.from({ length: count }, (_, c) =>
    Float32Array.from({ length: frames }, (_, i) => bytes.readFloatLE(data + 4 * (i * count + c))),
  );
  return { rate: bytes.readUInt32LE(24), channels, samples: channels[0] };
}

/** Renders to floats, and gives them with what was printed. */
export function render(input, ...args) {
  const { stderr } = quern('render', input, '-o', 'render.wav', '--format', 'f32', ...args);
  return { ...readFloatWav('render.wav'), stderr };
}

export const rms = (x) => Math.sqrt(x.reduce((sum, v) => sum + v * v, 0) / x.length);

/** The frequency of a steady tone, from its first and last upward zero crossings. */
export function frequency(x, rate) {
  const crossings = [];
  for (let i = 1; i < x.length; i++) {
    if (x[i - 1] < 0 && x[i] >= 0) {
      crossings.push(i - x[i] / (x[i] - x[i - 1]));
    }
  }
  return ((crossings.length - 1) * rate) / (crossings.at(-1) - crossings[0]);
}

export function assertNear(actual, expected, tolerance, what = '') {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} ${actual} is not near ${expected}`);
}

/** The rows of a CSV of numbers, each as an object. */
export function rows(csv) {
  const [names, ...lines] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, Number(cells[i])])));
}

/** The 44-byte header of a WAV file of 16-bit samples. */
export function wavHeader(dataBytes, rate = 48000) {
  const header = Buffer.from(
    'RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0........\x02\0\x10\0data....',
    'latin1',
  );
  header.writeUInt32LE(36 + dataBytes, 4);
  header.writeUInt32LE(rate, 24);
  header.writeUInt32LE(2 * rate, 28);
  header.writeUInt32LE(dataBytes, 40);
  return header;
}
