// Limits, and everything that can go wrong while a file is written.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import {
  playback,
  program,
  quern,
  refused,
  render,
  run,
  shell,
  sinePatch,
  wavHeader,
  write,
} from './support.js';

const MiB = 1 << 20;
const many = (count, value) => Array(count).fill(value);

/** A file that takes no room on the disk. */
function sparse(path, start, bytes) {
  truncateSync(write(path, start), bytes);
  return path;
}

/** Time is capped as processor time, which a busy machine does not stretch. */
function assertPastLimit(input, pattern) {
  refused(1, ['render', input, '-o', 'never.wav'], [pattern], { limits: '-v 200000 -t 10' });
  assert.ok(!existsSync('never.wav'));
}

test('each limit on a patch is refused in 200 MB, and the limit itself is not', () => {
  for (const [limit, make] of [
    [16, (n) => sinePatch({}, { streams: many(n, {}) })],
    [256, (n) => sinePatch({}, { sources: many(n, { wave: 'sine' }) })],
    [64, (n) => sinePatch({}, { envelopes: many(n, 'hann') })],
    [16, (n) => sinePatch({}, { speakers: n })],
    [64, (n) => sinePatch({ pitch: { steps: many(n, 1) } })],
    [4096, (n) => sinePatch({ pitch: { range: [0, 1], curve: many(n, 1) } })],
  ]) {
    render(write('at.json', make(limit)), '--seconds', 0.01);
    assertPastLimit(write('past.json', make(limit + 1)), new RegExp(`past.json.*\\b${limit}\\b`));
  }
  assertPastLimit(write('deep.json', `{"quern": ${'['.repeat(MiB)}`), /32/);
});

test('a file or a link that is too large is refused', () => {
  assertPastLimit(sparse('large.json', '{', 4 * MiB + 1), /4 MiB/);
  assertPastLimit(sparse('large.somg', '(VAL', 256 * MiB + 1), /256 MiB/);
  assertPastLimit(sparse('large.csv', 'time', 256 * MiB + 1), /256 MiB/);
  assertPastLimit(`#${'1'.repeat(64 * 1024 + 1)}`, /64 KiB/);
});

test('a list of too many grains is refused before they fill the memory', () => {
  const rows = Buffer.alloc(2 * 100_000_001, '0\n');
  write('many.csv', Buffer.concat([Buffer.from('time\n'), rows]));
  refused(1, ['grains', 'many.csv'], [/line 100000002.*100 million/], { limits: '-v 800000' });
});

test('a chart that asks for billions of grains is refused', () => {
  const grains = '(1 1 1 1 0 0)'.repeat(50000);
  const notes = '(A 0 100 440 1)'.repeat(50000);
  const chart = `(VAL 0 100 48000) (INS A ${grains}) (EXE 0 100) ${notes} (STP) (FIM)`;
  assertPastLimit(write('billions.somg', chart), /100 million|100000000/);
});

test('sounds that are too long, alone or together, are refused without being read', () => {
  const silence = (name, samples) => sparse(name, wavHeader(2 * samples), 44 + 2 * samples);
  assertPastLimit(
    write('p.json', playback(silence('long.wav', 2 ** 27 + 1))),
    /long\.wav.*134217728/,
  );
  assertPastLimit(
    write('p.json', playback(write('liar.wav', wavHeader(1e9)))),
    /liar\.wav.*134217728/,
  );
  const sources = ['a.wav', 'b.wav', 'c.wav'].map((name) => ({ file: silence(name, 1e8) }));
  assertPastLimit(write('p.json', sinePatch({}, { sources })), /268435456/);
  assertPastLimit(write('p.json', playback('a.wav')), /not enough memory/);
});

test('a sound with too many channels, or a rate out of range, is refused', () => {
  for (const [options, cause] of [
    ['-c 17', /17 channels/],
    ['-r 7999', /7999 Hz/],
    ['-r 192001', /192001 Hz/],
  ]) {
    shell(`sox -n ${options} odd.wav synth 0.01 sine 440`);
    assertPastLimit(write('p.json', playback('odd.wav')), cause);
  }
});

test('a zip that inflates hugely, or leads outside itself, is refused', () => {
  write('bomb/patch.json', playback('zeros.wav'));
  sparse('bomb/zeros.wav', wavHeader(64 * MiB), 64 * MiB);
  write('outside.wav', 'x');
  shell('cd bomb; zip -q ../bomb.quern *; zip -q ../escape.quern patch.json ../outside.wav');
  assertPastLimit('bomb.quern', /bomb\.quern.*too large once inflated/);
  assertPastLimit('escape.quern', /escape\.quern.*outside/);
});

test('grains past 8192 at once are skipped and counted', () => {
  write('dense.json', sinePatch({ density: 10000, duration: 2000, gain: -60 }));
  const { stdout, stderr } = quern('grains', 'dense.json', '--seconds', 1);
  assert.equal(stdout.trim().split('\n').length - 1, 8192);
  assert.match(stderr, /1808 grains were skipped/);
  assert.match(
    render('dense.json', '--seconds', 0.9, '--rate', 8000).stderr,
    /grains were skipped/,
  );
});

function assertUntouched(folder) {
  assert.deepEqual(readdirSync(folder), ['old.wav']);
  assert.equal(readFileSync(`${folder}/old.wav`, 'utf8'), 'precious');
}

test('a write that fails leaves the old file whole and nothing else', () => {
  const output = write('full/old.wav', 'precious');
  refused(1, ['render', 'seed:1', '-o', output, '--seconds', 2], [/old\.wav: cannot be written/], {
    limits: '-f 64',
  });
  refused(1, ['render', 'seed:1', '-o', output, '--seconds', 2, '--stems'], [], {
    limits: '-f 64',
  });
  refused(1, ['grains', 'seed:1', '-o', output, '--count', 1e4], [], { limits: '-f 64' });
  refused(1, ['render', write('bad.json', '{'), '-o', output]);
  assertUntouched('full');
});

test('a full disk and a path that cannot be written are errors', () => {
  const rendering = ['render', 'seed:1', '--seconds', 0.1, '-o'];
  refused(1, [...rendering, '/dev/full'], [/No space left/]);
  const terabytes = ['--seconds', 1e7, '--rate', 192000, '--speakers', 16, '--format', 'f32'];
  refused(1, ['render', 'seed:1', '-o', 'vast.wav', ...terabytes], [/vast\.wav.*needs \d+ MiB/], {
    limits: '-f 64',
  });
  refused(1, [...rendering, 'no/such/folder.wav'], [/no\/such\/folder\.wav/]);
  refused(1, [...rendering, '.'], [/directory/]);
  symlinkSync('circle.wav', 'circle.wav');
  refused(1, [...rendering, 'circle.wav'], [/symbolic links/]);
  assert.match(
    shell(`'${program}' patch seed:1 2>&1 >/dev/full || echo $?`).toString(),
    /No space.*\n1\n/,
  );
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  test(`${signal} leaves the old file whole and nothing else`, { timeout: 120000 }, async () => {
    const output = write(`${signal}/old.wav`, 'precious');
    write('slow.json', sinePatch({ density: 8000, duration: 1000 }, { speakers: 1 }));
    const child = spawn(program, [
      'render',
      'slow.json',
      '-o',
      output,
      '--rate',
      '8000',
      '--seconds',
      '3000',
    ]);
    const ended = once(child, 'exit');
    while (readdirSync(signal).length < 2 && child.exitCode === null) {
      await pause(5);
    }
    child.kill(signal);
    assert.deepEqual(await ended, [null, signal]);
    assertUntouched(signal);
  });
}

test('no command overwrites a file that it reads, by any name', () => {
  shell(
    'mkdir -p own/takes; sox -n own/takes/a.wav synth 0.1 sine 440; cp own/takes/a.wav own/mic.wav',
  );
  const before = readFileSync('own/takes/a.wav');
  write('own/p.json', playback('takes\\a.wav'));
  symlinkSync('own/takes/a.wav', 'soft.wav');
  linkSync('own/takes/a.wav', 'hard-1.wav');
  for (const args of [
    ['render', 'own/p.json', '-o', 'own/../own/takes/a.wav'],
    ['render', 'own/p.json', '-o', 'soft.wav'],
    ['render', 'own/p.json', '-o', 'hard.wav', '--stems'],
    ['render', write('one.csv', 'time\n0\n'), '--patch', 'own/p.json', '-o', 'soft.wav'],
    ['render', 'seed:1', '--input', 'own/mic.wav', '-o', 'own/mic.wav'],
    ['grains', 'own/p.json', '-o', 'soft.wav'],
    ['patch', 'own/p.json', '-o', 'own/p.json'],
    ['analyze', write('sound.csv', before), '-o', 'sound.csv'],
  ]) {
    refused(1, args, [/will not overwrite/]);
  }
  assert.ok(readFileSync('own/takes/a.wav').equals(before));
});

test('a link stays a link, a file keeps its permissions, and standard output is not replaced', () => {
  const rendering = ['render', 'seed:1', '--seconds', 0.1, '-o'];
  chmodSync(write('real.wav', 'old'), 0o640);
  symlinkSync('real.wav', 'alias.wav');
  quern(...rendering, 'alias.wav');
  assert.ok(lstatSync('alias.wav').isSymbolicLink());
  assert.equal(statSync('real.wav').mode & 0o777, 0o640);

  const wav = readFileSync('real.wav');
  assert.ok(run([...rendering, '-'], { encoding: 'buffer' }).stdout.equals(wav));
  shell(`(printf ab; '${program}' ${rendering.join(' ')} /dev/stdout) >redirected`);
  assert.ok(readFileSync('redirected').subarray(2).equals(wav));
});

test('a render past 4 GiB is RF64, and another program reads its length', () => {
  write('wide.json', sinePatch({}, { speakers: 16 }));
  shell(`'${program}' render wide.json --seconds 3600 -o - | head -c 500000 >start.wav`);
  const start = readFileSync('start.wav');
  assert.equal(start.toString('latin1', 0, 4), 'RF64');
  assert.equal(start.readBigUInt64LE(28), 3600n * 48000n * 16n * 3n);
  const probe = shell(
    'ffprobe -v error -show_entries stream=channels,duration -of csv=p=0 - < <(cat start.wav)',
  );
  assert.equal(probe.toString().trim(), '16,3600.000000');
});
