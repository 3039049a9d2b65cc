// Serves a folder on loopback. Usage: serve.js FOLDER [--port N] [--under /SUB/PATH/] [--plain]
// --plain leaves out the headers for cross-origin isolation, as many static hosts do.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

/** Saved work belongs to an origin, so the port stays the same whenever it is free. */
const USUAL_PORT = 8137;

const TYPES = {
  '.css': 'text/css',
  '.flac': 'audio/flac',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** The file that a request names, relative to the site. None if it names nothing inside. */
function fileOf(url, under) {
  try {
    const path = decodeURIComponent(new URL(url, 'http://localhost').pathname);
    const file = path.endsWith('/') ? `${path}index.html` : path;
    return file.startsWith(under) ? file.slice(under.length) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} folder
 * @param {object} [options]
 * @param {number} [options.port] 0 takes any free one.
 * @param {string} [options.under] The site's path, which starts and ends with a slash.
 * @param {boolean} [options.isolated]
 * @param {(file: string, bytes: Buffer) => void} [options.onServed]
 * @returns {Promise<{ url: string, close: () => Promise<void> }>}
 */
export async function serve(folder, { port = 0, under = '/', isolated = true, onServed } = {}) {
  const root = resolve(folder);
  const server = createServer(async (request, response) => {
    const file = fileOf(request.url, under);
    const inside = file && join(root, file).startsWith(root + sep);
    const bytes = inside && (await readFile(join(root, file)).catch(() => undefined));
    if (!bytes) {
      response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
      return;
    }
    onServed?.(file, bytes);
    response.writeHead(200, {
      'Content-Type': TYPES[extname(file)] ?? 'text/plain; charset=utf-8',
      'Content-Length': bytes.length,
      'Cache-Control': file.startsWith('v/') ? 'max-age=31536000, immutable' : 'no-cache',
      ...(isolated ? ISOLATION : {}),
    });
    response.end(bytes);
  });
  await new Promise((listening, failed) => {
    server.once('error', failed).listen(port, '127.0.0.1', listening);
  });
  return {
    url: `http://127.0.0.1:${server.address().port}${under}`,
    close: () =>
      new Promise((closed) => {
        server.close(() => closed());
        server.closeAllConnections();
      }),
  };
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { port: { type: 'string' }, under: { type: 'string' }, plain: { type: 'boolean' } },
  });
  const folder = positionals[0] ?? 'build/site';
  const options = {
    under: `/${values.under ?? ''}/`.replace(/\/+/g, '/'),
    isolated: !values.plain,
  };
  const port = values.port ?? process.env.PORT;
  const { url } = await serve(folder, { ...options, port: Number(port ?? USUAL_PORT) }).catch(
    (error) => (port === undefined ? serve(folder, options) : Promise.reject(error)),
  );
  console.log(`Quern is at ${url}`);
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  main().catch((error) => {
    console.error(`serve: ${error.message}`);
    process.exitCode = 1;
  });
}
