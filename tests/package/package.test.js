// The packages that scripts/package.sh makes, each used outside the checkout.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';

import { heard, runAtHome } from '../desktop/display.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'quern-package-'));
process.chdir(folder);
delete process.env.QUERN_SOUNDS;
after(() => rmSync(folder, { recursive: true, force: true }));

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
const sounds = JSON.parse(readFileSync(join(root, 'assets/sounds.json'), 'utf8'));
const tabla = join(root, 'tests/package/tabla.json');

function packageEndingIn(ending) {
  const packages = join(root, 'build/packages');
  const names = readdirSync(packages).filter((name) => name.endsWith(ending));
  assert.equal(names.length, 1, `packages that end in ${ending}: ${names}`);
  return join(packages, names[0]);
}

function assertNotices(place) {
  assert.match(readFileSync(join(place, 'LICENSE'), 'utf8'), /^MIT License/);
  const notices = readFileSync(join(place, 'THIRD_PARTY_NOTICES.md'), 'utf8');
  const authors = [
    'Omar Cornut',
    'Sam Lantinga',
    'Niels Lohmann',
    'David Reid',
    'Sean Barrett',
    'Open Font License',
  ];
  for (const words of [...authors, ...sounds.map((sound) => sound.credit)]) {
    assert.ok(notices.includes(words), words);
  }
}

function rendered(program, input) {
  run(program, 'render', input, '--seconds', '0.5', '-o', 'out.wav');
  return readFileSync('out.wav');
}

function assertDesktopPlays(program) {
  const home = mkdtempSync(join(folder, 'home-'));
  const { status, said } = runAtHome([program, tabla, '--seconds', '1'], home);
  assert.equal(status, 0, said);
  assert.ok(
    heard(home).some((sample) => Math.abs(sample) > 0.01),
    `${program} is silent`,
  );
}

function assertInstalled(prefix) {
  for (const input of ['seed:1', tabla]) {
    const expected = rendered(join(root, 'build/native/quern'), input);
    assert.ok(rendered(join(prefix, 'bin/quern'), input).equals(expected), input);
  }
  assertDesktopPlays(resolve(prefix, 'bin/quern-desktop'));
  for (const path of [
    'share/applications/quern.desktop',
    'share/icons/hicolor/scalable/apps/quern.svg',
    ...sounds.map(({ name }) => `share/quern/sounds/${name}.flac`),
  ]) {
    assert.ok(existsSync(join(prefix, path)), path);
  }
  assertNotices(join(prefix, 'share/doc/quern'));
}

/** Installed in one place and then moved, so that nothing can lean on the first. */
const prefix = join(folder, 'moved prefix');
run('cmake', '--install', join(root, 'build/native'), '--prefix', join(folder, 'first'));
renameSync('first', prefix);

test('an installation can be moved, and both its programs find their sounds', () =>
  assertInstalled(prefix));

test('the tarball runs where it is unpacked', () => {
  run('tar', '-xf', packageEndingIn('.tar.gz'), '--one-top-level=tar', '--strip-components=1');
  assertInstalled('tar');
});

test(
  'the .deb names its dependencies, and runs',
  { skip: !existsSync('/etc/debian_version') },
  () => {
    const deb = packageEndingIn('.deb');
    assert.match(run('dpkg-deb', '--field', deb, 'Depends'), /libsdl2/);
    run('dpkg-deb', '--extract', deb, 'deb');
    assertInstalled('deb/usr');
  },
);

test('QUERN_SOUNDS chooses the folder of the factory sounds', () => {
  const render = (place) =>
    run(
      'env',
      `QUERN_SOUNDS=${place}`,
      join(prefix, 'bin/quern'),
      'render',
      tabla,
      '--seconds',
      '0.1',
      '-o',
      'out.wav',
    );
  assert.throws(() => render('nowhere'), /loop_tabla\.flac is not in nowhere/);
  assert.doesNotThrow(() => render(join(root, 'build/sounds')));
});

test("the site's zip holds the whole site, its headers and its notices", () => {
  run('unzip', '-q', packageEndingIn('.zip'), '-d', 'site');
  assert.equal(run('diff', '-r', 'site', join(root, 'build/site')), '');
  assert.ok(existsSync('site/index.html'));
  assert.match(readFileSync('site/_headers', 'utf8'), /Cross-Origin-Embedder-Policy/);
  assertNotices('site');
});

test('find_package gives the engine to another project', () => {
  cpSync(join(root, 'examples/native'), 'game', { recursive: true });
  run('cmake', '-S', 'game', '-B', 'game/build', '-G', 'Ninja', `-DCMAKE_PREFIX_PATH=${prefix}`);
  run('cmake', '--build', 'game/build');
  assert.match(run('game/build/game_music'), /0\.75 s: pitch 0\n1\.00 s: pitch 7\n/);
});
