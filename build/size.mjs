// Prints what a globe fetches for its first complete frame, and fails if that is over the budget.
import {SIZE_BUDGET, weighFirstFrame} from './first-frame.mjs';

const kilobytes = (bytes) => (bytes / 1000).toFixed(1);

/** The package that a module is from or, for one of Farplane's, its folder. */
function ownerOf(module) {
  if (module.endsWith('/generated/luma.js')) return 'luma.gl';
  const own = /farplane\/dist\/(shaders|\w+(\/[\w-]+(?=\/))?)/.exec(module);
  return own?.[1] ?? /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(module)?.[1] ?? 'the app';
}

/** A script is gzipped as a whole, so its modules share that size by their minified bytes. */
function breakDown(scripts) {
  const owners = new Map();
  for (const {modules, gzipped} of scripts) {
    const ratio = gzipped / modules.reduce((sum, [, bytes]) => sum + bytes, 0);
    for (const [module, bytes] of modules.filter(([, bytes]) => bytes > 0)) {
      const [minified, share] = owners.get(ownerOf(module)) ?? [0, 0];
      owners.set(ownerOf(module), [minified + bytes, share + bytes * ratio]);
    }
  }
  return [...owners].sort(([, a], [, b]) => b[1] - a[1]);
}

const {total, scripts, pictures, errors} = await weighFirstFrame();
if (errors.length > 0) throw new Error(`The app did not run cleanly:\n${errors.join('\n')}`);

const printRow = (name, cells) =>
  console.log(name.padEnd(24) + cells.map((cell) => cell.padStart(14)).join(''));
printRow('KB', ['minified', 'gzip share']);
for (const [owner, sizes] of breakDown(scripts)) printRow(owner, sizes.map(kilobytes));
console.log(
  `\n${kilobytes(total)} KB gzipped in ${scripts.length} scripts, besides ${pictures} tiles of ` +
    `imagery. The budget is ${SIZE_BUDGET / 1000} KB.`
);
if (total > SIZE_BUDGET) process.exitCode = 1;
