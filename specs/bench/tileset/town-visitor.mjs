import {fileURLToPath} from 'node:url';
import {build} from 'esbuild';
import {bundlePage, sendPageFile} from '../../../build/page-bundle.mjs';
import {projectPath} from '../../../build/paths.mjs';
import {serve} from '../../../build/server.mjs';
import {cesiumRoute} from '../entrant.mjs';
import {Visitor} from '../globe/visitor.mjs';
import {CANVAS} from '../page/field.mjs';
import {TOWN_FRAME} from './look.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** The files of the sandcastle's town, by name. Node reads no TypeScript, so that is bundled. */
async function generateTown(options) {
  const entryPoints = [projectPath('sandcastle/tiles/town.ts')];
  const {outputFiles} = await build({entryPoints, bundle: true, format: 'esm', write: false});
  const {town} = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const files = town({...options, transform: [...TOWN_FRAME]});
  return [...files].map(([name, make]) => [`/tiles/${name}`, make()]);
}

const towns = new Map();

/** A contender that opens the town, each time in a new browser. */
export class TownVisitor extends Visitor {
  async open(_browser, _scenarioFile, _isMiniature, {profile}) {
    const page = await bundlePage({
      html: here('../globe/index.html'),
      entryPoints: [here('driver.mjs')],
      alias: {'chosen-engine': here(`${this.engine}.mjs`)},
      external: ['/cesium/*'],
      minify: !profile
    });
    if (!towns.has(this.settings)) towns.set(this.settings, await generateTown(this.settings));
    const tiles = new Map(towns.get(this.settings));
    this.settings = CANVAS;
    this.bundle = new TextDecoder().decode(page.get('driver.js'));
    this.server = await serve([
      cesiumRoute(),
      ({url}, response, next) => (tiles.has(url) ? response.end(tiles.get(url)) : next()),
      (request, response, next) =>
        sendPageFile(page, request.url.slice(1).split('?')[0], response, next)
    ]);
  }
}
