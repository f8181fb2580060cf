import * as farplane from 'farplane';
import {describe, expect, test, vi} from 'vitest';
import {createScene, plate, show, takeErrors} from '../support/scene';
import {blocksOf} from './markdown';

const {Atmosphere, ComputedTexture, Effect, Geometry, Material, Texture} = farplane;

const PAGES = import.meta.glob(['../../README.md', '../../docs/*.md'], {
  query: '?raw',
  import: 'default',
  eager: true
});
const DEFINES_MAIN = /\b(void|vec4) \w+Main\(/;
const MAKES_SHADER = /new (Material|Effect|ComputedTexture|Atmosphere)\(/g;

/** The call that starts at `start`, up to its closing parenthesis. */
function callAt(code, start) {
  let depth = 0;
  for (const {0: bracket, index} of code.slice(start).matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth === 0) return code.slice(start, start + index + 1);
  }
}

/** A triangle in view, with a float for each attribute that the sample names. */
function geometryFor(code) {
  const names = [...code.matchAll(/attributes: \{(\w+)/g)].map(([, name]) => name);
  return new Geometry({
    positions: [0, 0, 0, 1, 0, 0, 0, 1, 0],
    attributes: Object.fromEntries(names.map((name) => [name, new Float32Array(3)]))
  });
}

function use(scene, made, code) {
  const draw = (material) => show(scene, plate({material, geometry: geometryFor(code)}));
  if (made instanceof Material) draw(made);
  if (made instanceof ComputedTexture) draw(new Material({lit: false, maps: {color: made}}));
  if (made instanceof Effect) scene.pipeline = farplane.forwardPipeline({effects: [made]});
  if (made instanceof Atmosphere) {
    scene.primitives.add({update: (frameState) => void frameState.offerAtmosphere(made)});
    draw(new Material());
  }
}

/** Makes and draws what holds the sample's GLSL, and gives the errors of the scene. */
async function shaderErrors(code) {
  const calls = [...code.matchAll(MAKES_SHADER)]
    .map(({index}) => callAt(code, index))
    .filter((call) => DEFINES_MAIN.test(call));
  expect(calls, 'the constructors that hold the GLSL').not.toEqual([]);

  const white = new Texture({data: Uint8Array.of(255), width: 1, height: 1});
  vi.spyOn(Texture, 'load').mockResolvedValue(white);
  const evaluate = new Function(...Object.keys(farplane), `return (async () => [${calls}])()`);
  const scene = createScene({width: 8, height: 8});
  for (const made of await evaluate(...Object.values(farplane))) use(scene, made, code);
  await scene.settled();
  return takeErrors(scene).map(({error}) => error.message);
}

describe('the GLSL of the manual compiles', () => {
  const samples = Object.entries(PAGES)
    .flatMap(([path, text]) => blocksOf(path.replace('../../', ''), text))
    .filter(({code}) => DEFINES_MAIN.test(code));

  for (const {page, line, code} of samples) {
    test(`${page}:${line}`, async () => expect(await shaderErrors(code)).toEqual([]));
  }

  test('and a misspelt name in a hook of any kind would not', async () => {
    const kinds = ['vertexMain', 'fragmentMain', 'effectMain', 'texelMain', 'atmosphereMain'];
    for (const kind of kinds) {
      const head = new RegExp(`${kind}\\(.*\\) \\{`);
      const {code} = samples.find(({code}) => head.test(code));
      expect(String(await shaderErrors(code.replace(head, '$& typo;'))), kind).toContain('typo');
    }
  });
});
