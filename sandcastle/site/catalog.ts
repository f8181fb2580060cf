import type {Modules} from '../runner/messages';

/** Compiled code, with the `mappings` of its source map. */
export interface Program {
  code: string;
  mappings: string;
}

export interface Example {
  name: string;
  title: string;
  description: string;
  source: string;
  thumbnail?: string;
  /** Missing where the source has a syntax error. */
  program?: Program;
}

/** `catalog.json`, which `build/site-files.mjs` writes. */
export interface Catalog {
  examples: Example[];
  modules: Modules;
  hasReference: boolean;
}
