import {describe} from 'vitest';
import {ensureFirefox} from '../../build/firefox.mjs';
import {inFirefox} from './harness.mjs';
import {SAMPLE, judgeExtremes, judgeFair} from './verdicts';

const obstacle = ensureFirefox();
if (obstacle) console.warn(`Leaving out the specs in Firefox: ${obstacle}.`);

describe.skipIf(obstacle)('in Firefox', () => {
  judgeFair('firefox', inFirefox, {combinations: SAMPLE, loses: ({mode}) => mode === '2d'});
  judgeExtremes('firefox', inFirefox);
});
