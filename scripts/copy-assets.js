// Copies the factory sounds and the fonts from their npm packages into build/.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

/**
 * Leaves an equal file alone, so that nothing is rebuilt.
 * @param {string} from
 * @param {string} folder
 * @param {string} [sha256]
 */
function copy(from, folder, sha256) {
  const bytes = readFileSync(`node_modules/${from}`);
  if (sha256 && createHash('sha256').update(bytes).digest('hex') !== sha256) {
    throw new Error(`${from} does not have the hash that assets/sounds.json pins`);
  }
  const to = `${folder}/${basename(from)}`;
  if (!existsSync(to) || !readFileSync(to).equals(bytes)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(to, bytes);
  }
}

for (const { name, sha256 } of JSON.parse(readFileSync('assets/sounds.json', 'utf8'))) {
  copy(`supersonic-scsynth-samples/samples/${name}.flac`, 'build/sounds', sha256);
}
copy('@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf', 'build/fonts');
copy('@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf', 'build/fonts');
copy('lucide-static/font/lucide.ttf', 'build/fonts');
copy('lucide-static/font/codepoints.json', 'build/fonts');
