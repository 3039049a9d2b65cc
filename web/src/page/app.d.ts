// The exports of the page's wasm module, web/page/page.cpp.

import type { NamedBytes } from './files.js';
import type { Host } from './host.js';

export interface Outcome<T = void> {
  error?: string;
  value?: T;
}

export interface Preset {
  name: string;
  title: string;
  category: string;
}

export interface AppWindow {
  frame(): boolean;
  resize(width: number, height: number, pixelRatio: number): void;
  loseContext(): void;
  restoreContext(): void;
  setReducedMotion(reduced: boolean): void;
  wantsText(): boolean;
  type(text: string): void;
  locate(name: string): { x: number; y: number; width: number; height: number } | null;
  widgets(): string[];
}

export interface App {
  start(text: string, done: () => void): void;
  openWindow(width: number, height: number, pixelRatio: number): Outcome;
  window(): AppWindow;
  update(): void;
  load(text: string): Outcome;
  paste(text: string): void;
  openFiles(files: NamedBytes[]): void;
  navigate(fragment: string): void;
  warn(text: string): void;
  whenLoaded(done: () => void): void;
  flush(): void;
  wouldLoseWork(): boolean;
  patch(): string;
  link(): Outcome<string>;
  play(done: (outcome: Outcome) => void): void;
  stop(): void;
  status(): { playing: boolean; grains: number; peak: number; load: number; underruns: number };
  renderScript(rate: number): Outcome<{ commands: Uint8Array; speakers: number }>;
  scenes(): string[];
  recallScene(scene: number, when: number): Outcome;
  morph(from: number, to: number, amount: number): Outcome;
  press(name: string): void;
  act(message: number): void;
}

export interface PageModule {
  App: new (host: Host) => App;
  deliver(listener: number, event: unknown): void;
  presets(): Preset[];
  factorySounds(): { name: string; sha256: string }[];
}
