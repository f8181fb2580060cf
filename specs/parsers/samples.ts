import {MODEL_SAMPLES} from './model-samples';
import {OTHER_SAMPLES} from './other-samples';
import {TILE_SAMPLES} from './tile-samples';

/**
 * A sound file for each parser. Each gives its `json`; `write(json)`, which makes the file, unless
 * the parser takes the object; `read(file, report)`, which uses it as an app does; and `names`,
 * which matches an error that names it.
 */
export const SAMPLES = {...MODEL_SAMPLES, ...TILE_SAMPLES, ...OTHER_SAMPLES};

const faulty = (read) => () => ({json: {}, read, names: /./});

/** What the checks must catch. */
export const FAULTY_READERS = {
  looping: faulty(() => {
    for (;;);
  }),
  greedy: faulty(() => new Float32Array(1e8)),
  careless: faulty((json) => {
    try {
      return json.nodes.length;
    } catch (cause) {
      throw new Error(`Cannot load it: ${cause.message}`, {cause});
    }
  })
};
