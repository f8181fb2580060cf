// npm builds a git dependency through `prepare`, after installing all of its tools.
import {test} from 'vitest';
import {STRICT} from './hosts';
import {gitUrl, installFrom} from './installation';
import {runExample} from './readme-app';

const app = installFrom(gitUrl);

test.each(['esbuild', 'a plain script'])(
  "installed from a git URL, the README's example runs under %s",
  (host) => runExample(app, host, STRICT),
  300_000
);
