// Puts the static site together. Usage: build-site.js MODULES SOUNDS OUT
// MODULES is the build's web folder, with the compiled modules.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { argv } from 'node:process';
import { fileURLToPath } from 'node:url';

const [modules, sounds, out] = argv.slice(2);
const web = dirname(fileURLToPath(import.meta.url));

/** @typedef {[name: string, bytes: Buffer | string]} SiteFile */

/** @returns {SiteFile} */
const file = (name, path) => [name, readFileSync(path)];

/** @returns {SiteFile[]} */
const folder = (name, path, pattern = /./) =>
  readdirSync(path)
    .filter((entry) => pattern.test(entry))
    .sort()
    .map((entry) => file(`${name}/${entry}`, join(path, entry)));

const scripts = (name) => folder(name, join(web, 'src', name), /\.js$/);

const engine = [
  ...scripts('audio'),
  file('quern-engine.wasm', join(modules, 'engine/quern-engine.wasm')),
];
const program = [
  ...engine,
  ...scripts('page'),
  ...scripts('worker'),
  file('page.css', join(web, 'site/page.css')),
  ...['quern-page.js', 'quern-page.wasm', 'quern-decoder.wasm', 'quern-worker.wasm'].map((name) =>
    file(name, join(modules, name)),
  ),
];

const templates = ['index.html', 'service-worker.js'].map((name) =>
  file(name, join(web, 'site', name)),
);
const [icon, manifest, headers] = ['icon.svg', 'manifest.json', '_headers'].map((name) =>
  file(name, join(web, 'site', name)),
);

const hash = createHash('sha256');
for (const [name, bytes] of [...program, ...templates, icon, manifest]) {
  hash.update(name).update(bytes);
}
const version = `v/${hash.digest('hex').slice(0, 12)}`;
const versioned = program.map(([name, bytes]) => [`${version}/${name}`, bytes]);

// The page's imports are fetched side by side, and not one level after another.
const preloads = versioned
  .filter(([name]) => name.endsWith('.js') && !/worker|processor/.test(name))
  .map(([name]) => `<link rel="modulepreload" href="${name}" />`);
const filled = templates.map(([name, bytes]) => [
  name,
  String(bytes)
    .replaceAll('@FOLDER@', version)
    .replace('@PRELOADS@', preloads.join('\n    '))
    .replace('@FILES@', JSON.stringify([...versioned, icon, manifest].map(([name]) => name))),
]);

// Other people's pages import the embed module, so it and its engine keep their addresses.
const embed = [
  ...engine,
  ...folder('embed', join(web, 'src/embed')),
  file('embed/quern-embed.wasm', join(modules, 'embed/quern-embed.wasm')),
];
const notices = [
  file('LICENSE', join(web, '../LICENSE')),
  file('THIRD_PARTY_NOTICES.md', join(modules, '../THIRD_PARTY_NOTICES.md')),
];

const site = [...versioned, ...filled, icon, manifest, headers, ...embed, ...notices];
rmSync(out, { recursive: true, force: true });
for (const [name, bytes] of [...site, ...folder('sounds', sounds, /\.flac$/)]) {
  mkdirSync(dirname(join(out, name)), { recursive: true });
  writeFileSync(join(out, name), bytes);
}
