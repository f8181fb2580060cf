// What the site and its sandboxed frame tell each other. Code in the frame can send anything, so
// the site takes these types as a hope, and reads each field through `site/untrusted.ts`.
import type {DebugSettings, Scene, StageReport} from 'farplane';

/** Each name that can be imported, and its file in the library. */
export type Modules = [specifier: string, file: string][];

/** A place in the compiled code. Both numbers count from 1, as in a stack trace. */
export interface Place {
  line: number;
  column: number;
}

export type Level = 'log' | 'warn' | 'error';

/** The batches that have an owner, a material and a frustum in common. */
export interface BatchRow {
  owner: string;
  label: string;
  frustum: number | undefined;
  batches: number;
  count: number;
}

/** What `scene.explain` says of the chosen command or primitive, and some facts about that. */
export interface Choice {
  title: string;
  drawn: boolean;
  message: string;
  facts: [name: string, value: string][];
}

export interface FrameReport {
  stats: Scene['stats'];
  debug: DebugSettings;
  /** The largest, and how many rows there are in all. */
  batches: BatchRow[];
  batchRows: number;
  /** How many copies each frustum drew. */
  frustums: number[];
  primitives: string[];
  choice: Choice | undefined;
}

export type ToFrame =
  | {type: 'run'; code: string; modules: Modules; kept: string | undefined}
  | {type: 'file'; name: string; text: string | undefined}
  | {type: 'inspect'; isOn: boolean}
  | {type: 'measure'}
  | {type: 'choose'; primitive: number}
  | {type: 'debug'; name: keyof DebugSettings; isOn: boolean};

export type FromFrame =
  | {type: 'ready'}
  | {type: 'file'; name: string}
  | {type: 'started'}
  | {type: 'keep'; text: string}
  | {type: 'log'; level: Level; text: string; place: Place | undefined}
  | {type: 'report'; report: FrameReport}
  | {type: 'stages'; stages: StageReport[]};
