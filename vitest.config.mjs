import {existsSync, rmSync} from 'node:fs';
import {availableParallelism} from 'node:os';
import {playwright} from '@vitest/browser-playwright';
import {defineConfig} from 'vitest/config';
import {BaseSequencer} from 'vitest/node';
import {launchOptions} from './build/browser.mjs';
import {generate} from './build/generate.mjs';
import {viteGlsl} from './build/glsl.mjs';
import {ENTRIES, SAMPLE_DATA, projectPath} from './build/paths.mjs';
import {ISOLATION_HEADERS} from './build/server.mjs';
import {cesiumRoute} from './specs/bench/entrant.mjs';
import {dataRoutes} from './specs/support/data-routes.mjs';

/** Packages of many small modules, bundled up front. Any other is served as it is. */
const PREBUNDLED = [
  '@math.gl/core',
  '@math.gl/culling',
  '@math.gl/geospatial',
  'culori',
  'culori/fn',
  'fast-check'
];

/** These take minutes. Started last, they would leave the other workers idle. */
const LONGEST = /(\/examples|\/install|\.long|\.long\.browser)\.spec\.ts$/;

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({moduleId}) => LONGEST.test(moduleId);
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

function specsWithoutData() {
  if (existsSync(SAMPLE_DATA)) return [];
  console.warn(`Leaving out specs/conformance: there is no sample data in ${SAMPLE_DATA}.`);
  return ['specs/conformance/**'];
}

function longSpecs() {
  if (process.env.LONG_SPECS) return [];
  console.warn('Leaving out the *.long.* specs, which take minutes. LONG_SPECS=1 runs them.');
  return ['**/*.long.spec.ts', '**/*.long.browser.spec.ts'];
}

const viteData = {
  name: 'sample-data',
  configureServer(server) {
    server.middlewares.use(dataRoutes());
    server.middlewares.use(cesiumRoute());
  }
};

// A cache for each process lets several runs share a checkout.
const cacheDir = projectPath(`node_modules/.vite/run-${process.pid}`);
process.once('exit', () => rmSync(cacheDir, {recursive: true, force: true}));

const alias = Object.entries(ENTRIES).map(([name, replacement]) => ({
  find: new RegExp(`^${name}$`),
  replacement
}));
const excluded = [...specsWithoutData(), ...longSpecs()];

await generate();

export default defineConfig({
  cacheDir,
  test: {
    sequence: {sequencer: LongestFirst},
    projects: [
      {
        cacheDir,
        plugins: [viteGlsl],
        resolve: {alias},
        test: {
          name: 'node',
          include: ['specs/**/*.spec.ts'],
          exclude: ['**/*.browser.spec.ts', ...excluded],
          // The default leaves one of two cores idle.
          maxWorkers: Math.max(2, availableParallelism() - 1),
          testTimeout: 60_000,
          sequence: {groupOrder: 0}
        }
      },
      {
        cacheDir,
        plugins: [viteGlsl, viteData],
        resolve: {alias},
        server: {headers: ISOLATION_HEADERS, hmr: false},
        // Discovering a dependency reloads the page in the middle of a spec.
        optimizeDeps: {include: PREBUNDLED, noDiscovery: true},
        test: {
          name: 'browser',
          include: ['specs/**/*.browser.spec.ts'],
          exclude: excluded,
          // Software GL draws on every core, but compiles on one.
          maxWorkers: 2,
          // The engine's modules take a second to load, so the files of a worker share its page.
          isolate: false,
          restoreMocks: true,
          unstubGlobals: true,
          testTimeout: 120_000,
          hookTimeout: 120_000,
          sequence: {groupOrder: 1},
          browser: {
            enabled: true,
            headless: true,
            provider: playwright({launchOptions: launchOptions()}),
            instances: [{browser: 'chromium'}],
            api: {host: '127.0.0.1'},
            viewport: {width: 1024, height: 720},
            connectTimeout: 180_000,
            screenshotFailures: false
          }
        }
      }
    ]
  }
});
