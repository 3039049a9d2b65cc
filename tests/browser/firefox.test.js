// Firefox has WebGL only with a display, and never starts an AudioContext without a sound device. So
// this test brings its own X server and its own PulseAudio, and touches none of the machine's.
import assert from 'node:assert/strict';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';

import puppeteer from 'puppeteer-core';

import { serve } from '../../scripts/serve.js';
import { cleanUp, findProgram, startDisplay, startServer } from '../support/programs.js';
import { eventually, inTime, PATIENCE_MS } from '../support/waiting.js';
import { quern, SITE } from './harness.js';
import {
  assertLongSoundIsExact,
  hashOf,
  hashRender,
  renderNatively,
  scratchFolder,
} from './sound.js';

const home = scratchFolder();
const pulseSocket = join(home, 'pulse.socket');
const env = {
  ...process.env,
  HOME: home,
  XDG_RUNTIME_DIR: home,
  XDG_CONFIG_HOME: home,
  XDG_CACHE_HOME: home,
  PULSE_SERVER: `unix:${pulseSocket}`,
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  WAYLAND_DISPLAY: undefined,
};

/** Modules load in order, so the sink is there once the socket answers. */
function startSoundServer(cleanUps) {
  const args = [
    ...['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm=yes'],
    ...['--realtime=no', '--high-priority=no'],
    '--load=module-null-sink rate=48000 norewinds=1',
    `--load=module-native-protocol-unix auth-anonymous=1 socket=${pulseSocket}`,
  ];
  const answers = () =>
    new Promise((resolve) => {
      const socket = createConnection(pulseSocket, () => resolve(Boolean(socket.destroy())));
      socket.on('error', () => resolve(false));
    });
  const ready = (child) =>
    eventually(async () => child.exitCode === null && answers(), 'PulseAudio answers');
  return startServer(cleanUps, ['pulseaudio', ...args], ready, env);
}

async function startFirefox(cleanUps, display) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findProgram('firefox-esr', 'firefox'),
    headless: false,
    env: { ...env, DISPLAY: display },
    timeout: PATIENCE_MS,
    defaultViewport: { width: 480, height: 400 },
    extraPrefsFirefox: {
      'webgl.force-enabled': true,
      'media.autoplay.default': 0,
      'media.cubeb.backend': 'pulse-rust',
    },
  });
  cleanUps.push(() =>
    inTime(browser.close(), 'closing Firefox', 20_000).catch(() =>
      browser.process().kill('SIGKILL'),
    ),
  );
  return browser;
}

test('Firefox plays a link, and renders the bits of quern render', async (test) => {
  const cleanUps = [];
  test.after(() => cleanUp(cleanUps));
  const server = await serve(SITE);
  cleanUps.push(server.close);
  const display = await startDisplay(cleanUps);
  await startSoundServer(cleanUps);
  const browser = await startFirefox(cleanUps, display);

  const page = await inTime(browser.newPage(), 'a tab');
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const call = (script, argument) =>
    inTime(page.evaluate(script, argument), `${script}\n${errors.join('\n')}`);

  const link = quern('link', 'seed:1').trim();
  await page.goto(server.url + link, { timeout: PATIENCE_MS });
  await call(() => window.quern.ready);
  assert.deepEqual(await call(hashRender, [2, 48000]), renderNatively(link, 2, 48000).map(hashOf));

  // On a busy machine a device can take longer to start than the page waits, and a user would press
  // Play again.
  await eventually(
    () =>
      call(() => window.quern.play()).then(
        () => true,
        (error) => test.diagnostic(error.message),
      ),
    'Play starts the sound',
  );
  await eventually(() => call(() => window.quern.status().peak > 0.005), 'sound is heard');

  await assertLongSoundIsExact(call);
  assert.deepEqual(errors, []);
});
