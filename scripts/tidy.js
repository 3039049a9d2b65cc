// Runs clang-tidy on the .cpp files among the arguments. A file that has passed is not read again
// until it, a header of ours that it includes, or the checks change.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, homedir } from 'node:os';
import { promisify } from 'node:util';

const passed = `${process.env.XDG_CACHE_HOME ?? `${homedir()}/.cache`}/quern/tidy`;
const checks = readFileSync('.clang-tidy') + execFileSync('clang-tidy', ['--version']).toString();

/**
 * @param {string} file
 * @returns {string} The path whose presence says that this state of the file has passed.
 */
function stamp(file) {
  const hash = createHash('sha256').update(checks);
  const included = new Set([file]);
  for (const path of included) {
    const text = readFileSync(path, 'utf8');
    hash.update(path).update(text);
    for (const [, header] of text.matchAll(/^#include "(.+)"/gm)) {
      if (existsSync(header)) included.add(header);
    }
  }
  return `${passed}/${hash.digest('hex')}`;
}

/**
 * @param {string} file
 * @returns {string[]}
 */
function flags(file) {
  if (!file.startsWith('web/')) {
    // One SIMD target is enough to read the kernels.
    return ['-p', 'build/native', '--extra-arg=-DHWY_COMPILE_ONLY_STATIC'];
  }
  const cache = execFileSync('em-config', ['CACHE']).toString().trim();
  const wasm = ['--target=wasm32-unknown-emscripten', `--sysroot=${cache}/sysroot`];
  const folders = ['c++/v1', 'compat'].map((name) => `-isystem${cache}/sysroot/include/${name}`);
  return ['-p', 'build/wasm', ...[...wasm, ...folders].map((flag) => `--extra-arg=${flag}`)];
}

const sources = process.argv.slice(2).filter((file) => file.endsWith('.cpp'));
const queue = sources.filter((file) => !existsSync(stamp(file)));
console.log(`clang-tidy: ${queue.length} of ${sources.length} files have changed`);
mkdirSync(passed, { recursive: true });

async function work() {
  for (let file; (file = queue.pop());) {
    const before = stamp(file);
    try {
      await promisify(execFile)('clang-tidy', ['--quiet', ...flags(file), file]);
      writeFileSync(before, '');
    } catch (error) {
      console.error(error.stdout || error.message);
      process.exitCode = 1;
    }
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));
