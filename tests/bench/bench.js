// What the benchmark scripts share. A "load" is time spent over time played, on one thread.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const RATE = 48000;
const ROUNDS = Number(process.env.ROUNDS ?? 15);
/** For tables whose rounds are slow. */
export const FEW_ROUNDS = Math.ceil(ROUNDS / 3);
export const FOLDER = resolve('build/bench');
mkdirSync(FOLDER, { recursive: true });

export function run(program, args, options = {}) {
  const stdio = ['ignore', 'pipe', 'pipe'];
  return execFileSync(program, args.map(String), {
    cwd: FOLDER,
    stdio,
    maxBuffer: 2 ** 31,
    ...options,
  });
}

export function save(name, contents) {
  writeFileSync(`${FOLDER}/${name}`, contents);
  return name;
}

/** Makes a sound with SoX's `synth` effect. */
export function synthesise(name, channels, ...synth) {
  run('sox', [
    '-R',
    '-n',
    '-r',
    RATE,
    '-c',
    channels,
    '-b',
    32,
    '-e',
    'float',
    name,
    'synth',
    ...synth,
  ]);
  return name;
}

export const noise = (seconds = 10, channels = 1) =>
  synthesise(`noise-${seconds}-${channels}.wav`, channels, seconds, 'whitenoise', 'vol', 0.5);

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

export const median = (values) => percentile(values, 0.5);

/**
 * Measures each contender once a round, so that a change in the machine's speed meets them all.
 * Each result has the median load, and `against` gives a percentile of the rounds' ratios.
 */
export async function sideBySide(contenders, count = ROUNDS) {
  const rounds = [];
  while (rounds.length < count) {
    const round = {};
    for (const [name, measure] of Object.entries(contenders)) {
      round[name] = await measure();
    }
    rounds.push(round);
  }
  const result = (name) => ({
    ...rounds[0][name],
    load: median(rounds.map((round) => round[name].load)),
    whole: median(rounds.map((round) => round[name].whole)),
    against: (other, share = 0.5) =>
      percentile(
        rounds.map((round) => round[other].load / round[name].load),
        share,
      ),
  });
  return Object.fromEntries(Object.keys(contenders).map((name) => [name, result(name)]));
}

export function printTable(title, header, rows) {
  const all = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(...all.map((row) => row[column].length)));
  all.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log(`\n${title}\n\n${all.map(line).join('\n')}`);
}

/** Nanoseconds for each sample of each grain. */
export const cost = (load, grains) => ((load * 1e9) / RATE / grains).toFixed(2);
