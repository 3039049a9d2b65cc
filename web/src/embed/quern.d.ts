/** When a change takes effect. A bar is four beats. */
export type When = 'now' | 'beat' | 'bar';

/** A draw as a patch writes it. */
export interface Draw {
  range: [low: number, high: number];
  curve?: number[];
  quantize?: number;
  scale?: 'linear' | 'log';
  lcg?: { a: number; c: number; m: number; seed: number };
  [other: string]: unknown;
}

/** A lane as a patch writes it. */
export type Lane = number | Draw | { steps: (number | Draw)[]; [other: string]: unknown };

export interface Options {
  /** The node's channels, from 1 to 16. More speakers than this are folded down. Default 2. */
  outputs?: number;
  /** The piece's own sounds by file name, each as a URL or as the file's bytes. */
  sounds?: Record<string, string | URL | ArrayBuffer>;
}

export interface Status {
  playing: boolean;
  seconds: number;
  beats: number;
  /** Grains that are sounding. */
  grains: number;
  /** From 0 to 1, falling by 20 dB a second. */
  peak: number;
  /** The share of the audio thread's time that the engine uses. */
  load: number;
}

/** A method that cannot do what it is asked throws an Error, and the piece plays on unchanged. */
export interface Player {
  /** Connect it to your graph. Whatever you connect to it feeds the piece's live source. */
  readonly node: AudioWorkletNode;
  /** The names of the piece's scenes. */
  readonly scenes: string[];

  /** Replaces the piece. Of overlapping calls, the last one wins. */
  load(text: string): Promise<void>;
  play(): void;
  stop(): void;

  /** Scenes and streams go by name, or by index from 0. */
  setScene(scene: string | number, when?: When): void;
  /** Sets the streams `amount` of the way, from 0 to 1, between two scenes. */
  morph(from: string | number, to: string | number, amount: number): void;
  setLane(stream: string | number, name: string, lane: Lane, when?: When): void;
  /** Sets any control by its address, such as "tempo" or "master/reverb/mix". */
  set(address: string, value: number, when?: When): void;
  get(address: string): number | undefined;
  /** One MIDI message for the streams that take notes, such as [0x90, 60, 100]. */
  midi(message: ArrayLike<number>): void;

  /** The patch as it is now, in the form of its JSON file. */
  patch(): Record<string, any>;
  status(): Status;
  /** Disconnects the node and frees the engine. */
  close(): void;
}

/** `text` is a link, a patch's JSON, a chart, `seed:N` or `preset:NAME`. */
export function openQuern(context: AudioContext, text: string, options?: Options): Promise<Player>;
