// Writes the report of the public surface, from dist/. With --check it compares in place of that.
// Usage: npm run api -- [--check]
import {spawnSync} from 'node:child_process';
import {readFileSync, writeFileSync} from 'node:fs';
import {format, resolveConfig} from 'prettier';
import {projectPath} from '../paths.mjs';
import {Declarations} from './declarations.mjs';
import {printShaderSurface} from './shader-surface.mjs';

const REPORT = 'specs/api/report.txt';

const {name, exports} = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'));
const entries = Object.entries(exports)
  .filter(([, {types}]) => types)
  .map(([path, {types}]) => [name + path.slice(1), projectPath(types)]);
const declarations = new Declarations(Object.fromEntries(entries), [
  projectPath('specs/api/promised.ts')
]);

const style = {...(await resolveConfig(projectPath(REPORT))), parser: 'typescript'};
const parts = ['// The public surface of Farplane. `npm run api` writes it, and CI compares.\n'];
for (const [entry] of entries) {
  parts.push(`// ===== ${entry} =====\n`, await format(declarations.print(entry), style));
}
const {FarplaneGlobeElement} = await import(`${name}/element`);
const attributes = FarplaneGlobeElement.observedAttributes.toSorted().join('\n');
parts.push('// ===== HTML =====\n', await format(declarations.printGlobals(), style));
parts.push(`// The attributes of <farplane-globe>\n${attributes}\n`);
parts.push('// ===== GLSL =====\n', printShaderSurface());
const report = parts.join('\n');

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

if (!process.argv.includes('--check')) {
  writeFileSync(projectPath(REPORT), report);
  console.log(`Wrote ${REPORT}`);
} else if (readFileSync(projectPath(REPORT), 'utf8').replaceAll('\r\n', '\n') !== report) {
  spawnSync('git', ['--no-pager', 'diff', '--no-index', '--', REPORT, '-'], {
    cwd: projectPath(),
    input: report,
    stdio: ['pipe', 'inherit', 'inherit']
  });
  fail(`The public surface differs from ${REPORT}. If that is meant, run \`npm run api\`.`);
}
for (const fault of declarations.faults) fail(fault);
