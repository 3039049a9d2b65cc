import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import {
  assertNear,
  frequency,
  playback,
  program,
  quern,
  refused,
  render,
  rms,
  rows,
  run,
  shell,
  sinePatch,
  write,
} from './support.js';

const chart = `(VAL 0 2 22050) (INS BELL (0 1 100 400 0 0.5) (120 2 50 150 0 0.5))
(EXE 0 2) (BELL 0 1 440 100) (BELL 1 0.1 660 80) (STP) (FIM)`;
const cloud = sinePatch({ frequency: { range: [200, 2000] }, pan: { range: [-1, 1] }, gain: -12 });

/** Rate, channels, bits and frames, as sox reads them. */
const describe = (path) =>
  shell(`for field in r c b s; do soxi -$field '${path}'; done`)
    .toString()
    .trim()
    .split('\n')
    .map(Number);

const difference = (a, b) => rms(a.map((v, i) => v - (b[i] ?? 0)));

test('render gives 30 s of 24 bits at 48 kHz, or what is asked for', () => {
  const { stdout, stderr } = quern('render', write('cloud.json', cloud), '-o', 'out.wav');
  assert.equal(stdout + stderr, '');
  assert.deepEqual(describe('out.wav'), [48000, 2, 24, 1440000]);
  quern(
    'render',
    'cloud.json',
    '-o',
    'out.wav',
    '--seconds',
    0.5,
    '--rate',
    8000,
    '--format',
    's16',
    '--speakers',
    16,
  );
  assert.deepEqual(describe('out.wav'), [8000, 16, 16, 4000]);
});

test('a chart renders at its own rate and length', () => {
  quern('render', write('bell.somg', chart), '-o', 'out.wav');
  assert.deepEqual(describe('out.wav'), [22050, 2, 24, 44100]);
  assert.deepEqual(
    rows(quern('grains', 'bell.somg').stdout).map((g) => [g.time, g.frequency]),
    [
      [0, 440],
      [0.12, 880],
      [1, 660],
    ],
  );
});

test('--start shortens a chart, and what cannot be rendered of one is refused by name', () => {
  const rendering = ['render', write('bell.somg', chart), '-o', 'late.wav'];
  refused(1, [...rendering, '--start', 2], [/bell\.somg: --start lies past the end/]);
  refused(1, [...rendering, '--stems'], [/bell\.somg: stems need a patch/]);
  assert.ok(!existsSync('late.wav'));
  quern(...rendering, '--start', 1.5);
  assert.deepEqual(describe('late.wav'), [22050, 2, 24, 11025]);
});

test('the block size never changes the bits', () => {
  const [first, ...others] = [1, 37, 128, 4096].map(
    (n) => render('seed:1', '--seconds', 1, '--block', n).channels,
  );
  assert.ok(rms(first[0]) > 0.001);
  others.forEach((channels) => assert.deepEqual(channels, first));
});

test('a seed, its patch, its link, its project and its WAV are one piece', () => {
  const json = quern('patch', 'seed:7').stdout;
  const link = quern('link', 'seed:7').stdout.trim();
  const url = quern('link', 'seed:7', '--base', 'https://example.org/q/#old').stdout.trim();
  assert.match(link, /^#\w{1,10}$/);
  assert.equal(url, `https://example.org/q/${link}`);
  quern('project', 'seed:7', '-o', 'seven.quern');
  quern('render', 'seed:7', '-o', 'seven.wav', '--seconds', 0.5);
  const forms = [
    write('seven.json', json),
    link,
    url,
    write('link.txt', url),
    'seven.quern',
    'seven.wav',
  ];
  for (const input of forms) {
    assert.equal(quern('patch', input).stdout, json, input);
    quern('render', input, '-o', 'again.wav', '--seconds', 0.5);
    assert.ok(readFileSync('again.wav').equals(readFileSync('seven.wav')), input);
  }
  assert.equal(run(['patch', '-'], { input: json }).stdout, json);
});

test('grains prints the published LCG values on their ticks', () => {
  const ticks = { range: [8, 64], quantize: 8, lcg: { a: 17, c: 13, m: 31, seed: 0 } };
  write('lcg.json', sinePatch({}, { streams: [{ trigger: 'ticks', lanes: { ticks } }] }));
  const { stdout } = quern('grains', 'lcg.json', '--count', 11);
  assert.match(stdout, /^time,stream,.*\n0\.000000000,0,.*\n0\.125000000,0,/);
  assert.deepEqual(
    rows(stdout).map((g) => g.ticks),
    [8, 32, 40, 56, 8, 64, 64, 16, 24, 56, 16],
  );
  write('steady.json', sinePatch({ density: 10 }));
  assert.equal(rows(quern('grains', 'steady.json').stdout).length, 300);
  assert.equal(rows(quern('grains', 'steady.json', '--seconds', 2).stdout).length, 20);
  assert.equal(rows(quern('grains', 'steady.json', '--count', 1000).stdout).length, 1000);
  assert.equal(rows(quern('grains', 'steady.json', '--count', 0).stdout).length, 0);
});

test("a patch's grain list and its chart render as the patch does", () => {
  write('plain.json', { ...cloud, master: { limiter: false } });
  const { samples } = render('plain.json', '--seconds', 1);
  quern('grains', 'plain.json', '--seconds', 1, '-o', 'plain.csv');
  quern('chart', 'plain.json', '--seconds', 1, '-o', 'plain.somg');
  for (const input of [['plain.csv'], ['plain.csv', '--patch', 'plain.json'], ['plain.somg']]) {
    assert.ok(difference(samples, render(...input).samples) < 1e-4 * rms(samples), input.join(' '));
  }
  refused(
    1,
    ['chart', write('tabla.json', { ...cloud, sources: [{ factory: 'loop_tabla' }] })],
    [/tabla\.json/],
  );
});

test('a grain list takes its sounds from --patch', () => {
  shell('sox -r 48000 -n tone.wav synth 1 sine 1000 vol 0.5');
  write('tone.json', playback('tone.wav'));
  const { samples } = render(
    write('one.csv', 'time,duration,pitch\n0,250,12\n'),
    '--patch',
    'tone.json',
  );
  assert.equal(samples.length, 12000);
  assertNear(frequency(samples.subarray(100, -100), 48000), 2000, 0.1);
});

test('--input feeds the live source', () => {
  shell('sox -r 44100 -n mic.wav synth 1 sine 500 vol 0.5');
  write(
    'live.json',
    sinePatch({ density: 20, duration: 100, offset: 100 }, { sources: [{ live: 2 }] }),
  );
  assert.equal(rms(render('live.json', '--seconds', 1).samples), 0);
  const { samples } = render('live.json', '--seconds', 1, '--input', 'mic.wav');
  assertNear(frequency(samples.subarray(24000), 48000), 500, 1);
});

test('--midi plays notes', () => {
  // Note 72 from beat 1 to beat 2, at 120 beats a minute.
  const track = '\x60\x90\x48\x7f\x60\x80\x48\0\0\xff\x2f\0';
  write('note.mid', Buffer.from(`MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0c${track}`, 'latin1'));
  write(
    'keys.json',
    sinePatch({}, { streams: [{ notes: {}, lanes: { frequency: 200, gain: -12 } }] }),
  );
  const { samples } = render('keys.json', '--seconds', 1, '--midi', 'note.mid');
  assert.equal(rms(samples.subarray(0, 23000)), 0);
  assertNear(frequency(samples.subarray(30000), 48000), 400, 1);
  refused(
    1,
    ['render', 'keys.json', '-o', 'x.wav', '--midi', write('bad.mid', 'no')],
    [/bad\.mid/],
  );
});

test('--stems writes a file for each stream, and --start and --loop keep the length', () => {
  write('two.json', sinePatch({}, { streams: [{}, { name: 'bass' }] }));
  quern('render', 'two.json', '-o', 'two.wav', '--stems', '--loop', '--start', 1, '--seconds', 0.5);
  assert.deepEqual(describe('two-1.wav'), [48000, 2, 24, 24000]);
  assert.deepEqual(describe('two-2 bass.wav'), [48000, 2, 24, 24000]);
  assert.ok(!existsSync('two.wav'));
});

test('lcg gives the published orbits', () => {
  assert.match(
    quern('lcg', 5, 3, 16, 1).stdout,
    /^tail: 0\nperiod: 16\nfull period: yes\nvalues: 1 8 11 10 5 12 15 14 /,
  );
  assert.match(
    quern('lcg', 7, 2, 16, 1).stdout,
    /period: 2\nfull period: no\n(fails: .*\n){2}values: 1 9 1 /,
  );
  assert.match(quern('lcg', 1664525, 1013904223, 2 ** 32, 0).stdout, /period: 4294967296\n/);
  assert.match(quern('lcg', 16807, 0, 2 ** 31 - 1, 1, '--count', 10001).stdout, / 1043618065\n$/);
});

test('every name that presets and sounds print can be opened', () => {
  const presets = quern('presets').stdout.trim().split('\n');
  assert.ok(presets.length >= 24);
  presets.forEach((name) => assert.match(quern('link', `preset:${name}`).stdout, /^#/));
  const sources = quern('sounds')
    .stdout.trim()
    .split('\n')
    .map((factory) => ({ factory }));
  assert.ok(
    rms(render(write('all.json', sinePatch({}, { sources })), '--seconds', 0.2).samples) > 0,
  );
});

test('analyze writes atoms that render as the sound, a chart, and a texture', () => {
  shell('sox -r 48000 -c 2 -n pluck.wav synth 0.3 sine 440 fade h 0.05 0.3 0.2 vol 0.5');
  const original = new Float32Array(new Uint8Array(shell('sox pluck.wav -t f32 - remix 1')).buffer);
  for (const output of ['atoms.csv', 'atoms.somg']) {
    assert.match(quern('analyze', 'pluck.wav', '-o', output, '--srr', 25).stdout, /atom.*SRR/);
    const srr = 20 * Math.log10(rms(original) / difference(original, render(output).samples));
    assert.ok(srr > 24.5, `${output}: ${srr} dB`);
  }
  quern('analyze', 'pluck.wav', '-o', 'atoms.csv', '--atoms', 12);
  assert.equal(rows(readFileSync('atoms.csv', 'utf8')).length, 12);
  quern('analyze', 'pluck.wav', '-o', 'texture.json');
  assert.ok(rms(render('texture.json', '--seconds', 2).samples.subarray(48000)) > 0.01);
});

test('partials finds the notes of a chord', () => {
  shell('sox -r 48000 -c 3 -n -c 1 chord.wav synth 1 sine 440 sine 660 sine 1100 remix - vol 0.5');
  const found = rows(quern('partials', 'chord.wav').stdout);
  assert.deepEqual(
    found.map((partial) => Math.round(partial.frequency)),
    [440, 660, 1100],
  );
});

test('a terminal gets a progress bar', () => {
  const screen = shell(
    `SHELL=bash script -qec "'${program}' render seed:1 --seconds 1 -o bar.wav" /dev/null`,
  );
  assert.match(screen.toString(), /Rendering \[#+\] 100%/);
});

test('a bad call has status 2, and help has 0', () => {
  const rendering = ['render', 'seed:1', '-o', 'never.wav'];
  for (const [args, pattern] of [
    [[], /command/],
    [['help'], /--help/],
    [['rendr'], /did you mean "render"/],
    [['render', 'seed:1'], /--output/],
    [['render', 'seed:1', '-o', 'never.mp3'], /\.wav/],
    [[...rendering, '--louder'], /--louder/],
    [[...rendering, '--seconds', 'nan'], /--seconds/],
    [[...rendering, '--seconds', '-1'], /--seconds/],
    [[...rendering, '--rate', '7999'], /8000 to 192000/],
    [[...rendering, '--block', '0'], /--block/],
    [[...rendering, '--format', 's8'], /--format/],
    [['grains', 'seed:1', '--seconds', 1, '--count', 1], /excludes/],
    [['lcg', 5, 3, 1, 0], /M/],
    [['lcg', 5, 3, 16, 16], /SEED/],
    [['analyze', 'x.wav', '-o', 'x.txt'], /\.csv/],
  ]) {
    refused(2, args, [pattern]);
  }
  assert.ok(!existsSync('never.wav'));
  assert.match(quern('--help').stdout, /render[^]*grains[^]*analyze/);
  assert.match(quern('render', '--help').stdout, /--seconds/);
});

test('bad input has status 1, and the error names the file, the place and the cause', () => {
  for (const [input, ...patterns] of [
    ['absent.json', /absent\.json.*No such file/],
    ['new\nline.json', /new\?line/],
    ['.', /directory/],
    [write('empty.json', ''), /empty\.json.*empty/],
    [write('comma.json', '{\n"quern": 1,,\n}'), /comma\.json.*line 2/],
    [write('typo.json', sinePatch({ ptich: 1 })), /typo\.json.*streams\/0.*"pitch"/],
    [write('next.json', { ...cloud, quern: 2 }), /next\.json.*newer/],
    [write('lost.json', playback('lost.wav')), /lost\.json.*lost\.wav/],
    [write('bad.somg', chart.replace('(BELL 1', '(BELT 1')), /bad\.somg.*line 2.*BELT/],
    [write('bad.csv', 'time,pitch\n0,high\n'), /bad\.csv.*line 2/],
    [write('bad.quern', 'hello'), /bad\.quern.*zip/],
    [quern('link', write('cloud.json', cloud)).stdout.slice(0, -4), /link/],
    ['preset:no-such-thing', /no-such-thing/],
  ]) {
    refused(1, ['render', input, '-o', 'never.wav'], patterns);
  }
  assert.ok(!existsSync('never.wav'));
});

test('text in any encoding gives the same grains', () => {
  const list = 'time,duration,frequency\n0,12.5,440\n0.5,80,660\n';
  for (const [name, text] of [
    ['t.json', JSON.stringify(cloud, null, 1)],
    ['t.somg', chart],
    ['t.csv', list],
  ]) {
    const grains = (content) => quern('grains', write(name, content), '--count', 5).stdout;
    const clean = grains(text);
    const marked = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    assert.equal(grains(marked), clean);
    assert.equal(grains(Buffer.from(marked, 'utf16le')), clean);
    assert.equal(grains(Buffer.from(marked, 'utf16le').swap16()), clean);
    assert.equal(quern('grains', write('no-ending', text), '--count', 5).stdout, clean);
  }
});
