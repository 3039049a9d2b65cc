// Drives the built site in Chromium. QUERN_SITE and QUERN_CLI name another build than the usual.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { after, before } from 'node:test';
import { fileURLToPath } from 'node:url';

import { chromium } from 'playwright-core';

import { serve } from '../../scripts/serve.js';
import { findProgram } from '../support/programs.js';
import { eventually, inTime, PATIENCE_MS } from '../support/waiting.js';

const built = (path) => fileURLToPath(new URL(`../../build/${path}`, import.meta.url));
export const SITE = process.env.QUERN_SITE ?? built('site');
export const CLI = process.env.QUERN_CLI ?? built('native/quern');

/** The smallest that has the wide layout, because WebGL is emulated. */
export const VIEWPORT = { width: 1040, height: 680 };

/** Runs the command line, and gives what it prints. */
export function quern(...args) {
  return execFileSync(CLI, args, { encoding: 'utf8', timeout: PATIENCE_MS, maxBuffer: 1 << 28 });
}

/** One column of what `quern grains` prints for these arguments. */
export function grainColumn(name, ...args) {
  const [header, ...rows] = quern('grains', ...args)
    .trim()
    .split('\n');
  const column = header.split(',').indexOf(name);
  return rows.map((row) => Number(row.split(',')[column]));
}

/** Its audio devices are fakes, so that the machine's own make no difference. */
export function launch(args = []) {
  return chromium.launch({
    executablePath: findProgram('chromium', 'chromium-browser', 'google-chrome'),
    timeout: PATIENCE_MS,
    args: [
      '--enable-unsafe-swiftshader',
      '--disable-audio-output',
      '--use-fake-device-for-media-stream',
      '--deny-permission-prompts',
      ...args,
    ],
  });
}

/** Runs in the page before the site, to let tests see what the site keeps to itself. */
function installProbes() {
  const probes = (window.probes = { contexts: [], messages: [], framesPaused: false });
  window.AudioContext = class extends AudioContext {
    constructor(options) {
      super(options);
      probes.contexts.push(this);
    }
  };
  const requestFrame = requestAnimationFrame;
  window.requestAnimationFrame = (draw) =>
    requestFrame((time) => (probes.framesPaused ? requestAnimationFrame(draw) : draw(time)));
  // Messages go by themselves, and a slow test must not miss one.
  new MutationObserver((changes) => {
    for (const { target, addedNodes } of changes) {
      if (target.id === 'messages') {
        probes.messages.push(...Array.from(addedNodes, (item) => item.textContent));
      }
    }
  }).observe(document, { childList: true, subtree: true });
}

/** Park and Miller's generator. It stands in for Math.random, here or in a page. */
export function seedRandom(seed) {
  let state = seed * 7919;
  Math.random = () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}

/** Runs in the page. */
export function dropFile([name, base64]) {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
  const event = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
  document.getElementById('canvas').dispatchEvent(event);
}

/** One tab with a profile of its own. Every call fails rather than hangs. */
export class Visit {
  /** Uncaught errors, and errors on the console. */
  errors = [];

  /** `options` are Playwright's, for a new context. */
  static async begin(browser, options = {}) {
    const context = await inTime(
      browser.newContext({ viewport: VIEWPORT, ...options }),
      'a profile',
    );
    context.setDefaultTimeout(PATIENCE_MS);
    await context.addInitScript(installProbes);
    return new Visit(context, await inTime(context.newPage(), 'a tab'));
  }

  constructor(context, page) {
    this.context = context;
    this.page = page;
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message));
    page.on('crash', () => this.errors.push('the tab crashed'));
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().includes('Failed to load resource')) {
        this.errors.push(message.text());
      }
    });
  }

  /** From the next page on, runs `script` in each audio worklet before the site's own code. */
  addWorkletScript(script) {
    return this.context.addInitScript((source) => {
      const addModule = globalThis.Worklet?.prototype.addModule;
      if (addModule) {
        Worklet.prototype.addModule = async function (url) {
          const first = new Blob([source], { type: 'text/javascript' });
          await addModule.call(this, URL.createObjectURL(first));
          return addModule.call(this, url);
        };
      }
    }, `(${script})()`);
  }

  /** Loads the page afresh, also where only the fragment differs. */
  async open(url) {
    if (this.page.url() !== 'about:blank') {
      await this.page.goto('about:blank');
    }
    await this.page.goto(url);
    await this.call(() => window.quern.ready);
    return this;
  }

  call(script, argument) {
    return inTime(this.page.evaluate(script, argument), `${script}\n${this.errors.join('\n')}`);
  }

  async until(script, argument) {
    try {
      return await eventually(() => this.call(script, argument), String(script));
    } catch (cause) {
      const said = await this.call(() => window.probes.messages).catch(() => []);
      throw new Error([cause.message, ...said, ...this.errors].join('\n'), { cause });
    }
  }

  /** Lets the canvas take its input and show the outcome. */
  frames(count = 3) {
    return this.call(async (left) => {
      while (left-- > 0) {
        await new Promise(requestAnimationFrame);
      }
    }, count);
  }

  /** A widget's place, once it is on screen and at rest. */
  locate(name) {
    return this.until(async (name) => {
      const before = JSON.stringify(window.quern.locate(name));
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return before === JSON.stringify(window.quern.locate(name)) && JSON.parse(before);
    }, name);
  }

  /** Presses the real mouse at the first point, moves it through the others, and lets go. */
  async stroke(...points) {
    const { mouse } = this.page;
    const act = (action) => inTime(action, 'the mouse').then(() => this.frames(2));
    await act(mouse.move(points[0].x, points[0].y));
    await act(mouse.down());
    for (const { x, y } of points.slice(1)) {
      await act(mouse.move(x, y));
    }
    await act(mouse.up());
  }

  /** Strokes through `[across, down]` shares of a widget's size. */
  async drag(name, ...shares) {
    const { x, y, width, height } = await this.locate(name);
    await this.stroke(...shares.map(([u, v]) => ({ x: x + u * width, y: y + v * height })));
  }

  click(name) {
    return this.drag(name, [0.5, 0.5]);
  }

  async press(keys) {
    const { keyboard } = this.page;
    for (const key of keys.split('+')) {
      await inTime(keyboard.down(key), keys);
      await this.frames(2);
    }
    for (const key of keys.split('+').reverse()) {
      await inTime(keyboard.up(key), keys);
    }
    await this.frames(2);
  }

  drop(name, bytes) {
    return this.call(dropFile, [name, Buffer.from(bytes).toString('base64')]);
  }

  /** The bytes of the file that `action` saves. */
  async download(action) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return readFileSync(await inTime(file.path(), 'a download'));
  }

  load(text) {
    const given = typeof text === 'string' ? text : JSON.stringify(text);
    return this.call((text) => window.quern.load(text), given);
  }

  patch() {
    return this.call(() => window.quern.patch());
  }

  hearsSound() {
    return this.until(() => window.quern.status().grains > 0 && window.quern.status().peak > 0.005);
  }

  /** Waits while the audio device plays for this long. */
  async listen(seconds) {
    const now = await this.call(() => window.probes.contexts.at(-1).currentTime);
    await this.until((end) => window.probes.contexts.at(-1).currentTime >= end, now + seconds);
  }

  says(words) {
    return this.until(
      (words) => window.probes.messages.find((text) => text.includes(words)),
      words,
    );
  }

  /** From now on, acts on any message with these words as it appears, because it does not stay. */
  takeOffer(words) {
    return this.call((words) => {
      const list = document.getElementById('messages');
      const offer = () => [...list.children].find((item) => item.textContent.includes(words));
      new MutationObserver(() => offer()?.querySelector('button').click()).observe(list, {
        childList: true,
      });
    }, words);
  }

  close() {
    return inTime(this.context.close(), 'closing the tab');
  }
}

/**
 * Gives the tests of one file a browser and a server. `visit(body, options)` makes a test's function,
 * which hands `body` a new Visit and fails on any error in the page.
 */
export function useSite({ args } = {}) {
  const site = {
    visit: (body, options) => async (test) => {
      // Half the pixels each way leave the processor to the sound.
      const visit = await Visit.begin(site.browser, { deviceScaleFactor: 0.5, ...options });
      try {
        await body(visit, test);
        assert.deepEqual(visit.errors, []);
      } finally {
        await visit.close();
      }
    },
  };
  let server;
  before(async () => {
    server = await serve(SITE);
    site.url = server.url;
    site.browser = await launch(args);
  });
  after(async () => {
    await server?.close();
    await inTime(site.browser?.close(), 'closing Chromium');
  });
  return site;
}
