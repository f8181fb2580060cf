import {readFileSync} from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import {
  Effect,
  Material,
  Pipeline,
  Texture,
  ambientOcclusion,
  autoExposure,
  backgroundStage,
  bloom,
  colorGrading,
  createStage,
  deferredPipeline,
  drawStage,
  forwardPipeline,
  grain,
  motionBlur,
  outline,
  pipelineSchema,
  registerStage,
  registeredStages,
  sharpen,
  vignette
} from 'farplane';
import {describe, expect, test} from 'vitest';

const KEEP = 'vec4 effectMain(vec4 color, vec2 uv) { return color; }';
const SMALL_CUBE = 'LUT_1D_SIZE 2\n0 0 0\n1 0.5 1\n';
const publishedSchema = pipelineSchema();

const everyEffect = () => [
  ambientOcclusion(),
  motionBlur(),
  autoExposure({method: 'average'}),
  bloom({strength: 0.7}),
  colorGrading({lut: SMALL_CUBE}),
  outline({ids: ['a', 2]}),
  sharpen(),
  vignette(),
  grain(),
  new Effect({name: 'mine', glsl: KEEP, inputs: ['bloom'], uniforms: {a: new Float32Array(3)}})
];

/** A file of the forward pipeline with bloom, after `edit` has had its stages by name. */
function edited(edit) {
  const json = forwardPipeline({effects: [bloom()]}).toJSON();
  edit(Object.fromEntries(json.stages.map((stage) => [stage.name, stage])), json);
  return json;
}

describe('order', () => {
  const isBefore = ({order}, first, second) =>
    order.includes(first) && order.indexOf(first) < order.indexOf(second);

  test('follows the wires, however the stages are listed', () => {
    const json = deferredPipeline({effects: everyEffect()}).toJSON();
    const shuffles = fc.shuffledSubarray(json.stages, {minLength: json.stages.length});
    const check = (stages) => {
      const pipeline = Pipeline.fromJSON({...json, stages});
      for (const {name, inputs} of stages) {
        for (const source of Object.values(inputs))
          expect(isBefore(pipeline, source, name)).toBe(true);
      }
    };
    fc.assert(fc.property(shuffles, check), {seed: 1, numRuns: 20});
  });

  test('leaves out what the canvas does not need', () => {
    const spare = {name: 'spare', type: 'vignette', inputs: {color: 'bloom'}};
    const pipeline = Pipeline.fromJSON(edited((_, {stages}) => stages.push(spare)));
    expect(pipeline.order).not.toContain('spare');
    expect(pipeline.stage('spare').type).toBe('vignette');
  });

  test('has a stage read a picture before another draws over it', () => {
    const json = edited(({bloom}, {stages}) => {
      stages.push({name: 'depth', type: 'depth', inputs: {scene: 'opaque'}});
      Object.assign(bloom, {
        type: 'outline',
        options: {},
        inputs: {...bloom.inputs, depth: 'depth'}
      });
    });
    expect(isBefore(Pipeline.fromJSON(json), 'depth', 'translucent')).toBe(true);
  });

  test('puts effects on light before tone mapping, and adds only the buffers that they read', () => {
    const pipeline = forwardPipeline({effects: [vignette(), bloom(), ambientOcclusion()]});
    const names = ['bloom', 'ambientOcclusion', 'toneMapping', 'vignette'];
    expect(pipeline.order.filter((name) => names.includes(name))).toEqual(names);
    expect(pipeline.order).toEqual(expect.arrayContaining(['depth', 'normal']));
    expect(pipeline.order).not.toContain('velocity');
    expect(isBefore(forwardPipeline({depthPrepass: true}), 'depthPrepass', 'opaque')).toBe(true);
  });
});

describe('a file', () => {
  test.each([forwardPipeline, deferredPipeline])('holds all of %o, and fits the schema', (make) => {
    const pipeline = make({effects: everyEffect()});
    pipeline.stage('grain').enabled = false;
    pipeline.stage('translucent').options.material = new Material({color: 'red', lit: false});
    pipeline.extras = {places: {bloom: [1, 2]}};
    const text = JSON.stringify(pipeline);
    const loaded = Pipeline.fromJSON(text);
    expect(loaded.toJSON()).toEqual(JSON.parse(text));
    expect(loaded).toBeInstanceOf(Pipeline);
    expect(loaded.order).toEqual(pipeline.order);
    expect(loaded.stage('bloom').options.strength).toBe(0.7);
    const validate = new Ajv({allowUnionTypes: true}).compile(publishedSchema);
    expect(validate(JSON.parse(text))).toBe(true);
    expect(validate(edited(({bloom}) => (bloom.options.strength = -1)))).toBe(false);
  });

  test('has its schema published', async () => {
    const text = `${JSON.stringify(publishedSchema, null, 2)}\n`;
    await expect(text).toMatchFileSnapshot('../../pipeline.schema.json');
  });

  test('of version 1 still opens whole', () => {
    const saved = JSON.parse(readFileSync(new URL('version-1.json', import.meta.url), 'utf8'));
    expect(Pipeline.fromJSON(saved).toJSON()).toMatchObject(saved);
  });

  test('loads alike as people save it', () => {
    const json = edited(
      ({bloom, toneMapping}) => (bloom.name = toneMapping.inputs.color = 'Glühen')
    );
    const text = JSON.stringify(json, null, 2).replaceAll('\n', '\r\n');
    const wide = Buffer.from(`\uFEFF${text}`, 'utf16le');
    const files = [`\uFEFF${text}`, Buffer.from(`\uFEFF${text}`), Buffer.from(text, 'latin1')];
    for (const file of [...files, wide, Buffer.from(wide).swap16(), Buffer.from(text, 'utf16le')]) {
      expect(Pipeline.fromJSON(file).toJSON()).toEqual(json);
    }
  });

  test.each([
    ['a cycle', ({bloom}) => (bloom.inputs.color = 'toneMapping'), /"bloom" is in a cycle/],
    [
      'a missing input',
      ({bloom}) => delete bloom.inputs.color,
      /"bloom" is missing its input "color"/
    ],
    [
      'a missing source',
      ({bloom}) => (bloom.inputs.color = 'sky'),
      /"bloom" reads "color" from "sky"/
    ],
    ['an unknown type', ({bloom}) => (bloom.type = 'blom'), /"bloom" .* type "blom" is unknown/],
    ['an unknown port', ({bloom}) => (bloom.inputs.colour = 'opaque'), /"bloom".*"colour"/],
    ['an unknown option', ({bloom}) => (bloom.options.power = 1), /"bloom".*"power"/],
    ['a wrong option', ({bloom}) => (bloom.options.strength = '1'), /"bloom".*strength is "1"/],
    [
      'a mismatch',
      ({bloom}) => (bloom.inputs.color = 'overlay'),
      /"bloom" wants the format "color".*"canvas"/
    ],
    ['a name twice', ({bloom}) => (bloom.name = 'opaque'), /"opaque" is there twice/],
    [
      'a picture drawn over',
      ({bloom}) => (bloom.inputs.color = 'opaque'),
      /"bloom" reads "opaque", which/
    ],
    ['no end', (_, json) => json.stages.splice(-2), /nothing reaches the canvas/],
    ['extras that are no object', (_, json) => (json.extras = []), /`extras` is/],
    ['a later version', (_, json) => (json.version = 2), /version is 2/]
  ])('is refused for %s', (_, edit, message) => {
    expect(() => Pipeline.fromJSON(edited(edit))).toThrow(message);
  });

  test('that is mutated gives a pipeline or an error of its own', () => {
    const json = deferredPipeline({effects: everyEffect()}).toJSON();
    const places = (value) =>
      Object.entries(value ?? {}).flatMap(([key, inner]) => [
        [value, key],
        ...(typeof inner === 'object' ? places(inner) : [])
      ]);
    const values = fc.oneof(
      fc.jsonValue({maxDepth: 1}),
      fc.constantFrom(...json.stages.map(({name}) => name))
    );
    const check = (index, value) => {
      const copy = structuredClone(json);
      const [parent, key] = places(copy)[index];
      parent[key] = value;
      try {
        expect(Pipeline.fromJSON(copy).order).toContain('present');
      } catch (error) {
        expect(error.message).toMatch(/^Pipeline: /);
        expect(error.message).not.toMatch(
          /Cannot (read|convert|destructure)|is not (a function|iterable)/
        );
      }
    };
    fc.assert(fc.property(fc.nat(places(json).length - 1), values, check), {seed: 2, numRuns: 600});
  });

  test('cannot hold a texture, and says whose it is', () => {
    const textures = {dots: new Texture({data: new Uint8Array(4), width: 1, height: 1})};
    const pipeline = forwardPipeline({
      effects: [new Effect({name: 'print', glsl: KEEP, textures})]
    });
    expect(() => pipeline.toJSON()).toThrow(/"print" has a texture.*registerStage/);
  });
});

describe('a stage', () => {
  test('refuses a wrong option, and keeps the one it had', () => {
    const stage = autoExposure({lowPercentile: 40});
    expect(() => (stage.options.highPercentile = 30)).toThrow('limits are crossed');
    expect(() => (stage.options.method = 'spot')).toThrow('autoExposure.method is "spot"');
    expect(stage.options).toMatchObject({highPercentile: 90, method: 'histogram'});
    expect(() => forwardPipeline({effects: [bloom]})).toThrow('`effects`[0] is a function');
    expect(() => forwardPipeline({effects: [drawStage()]})).toThrow('a "draw" stage');
  });

  test('of your own is registered by name, listed, saved and loaded', () => {
    const tint = registerStage(
      'tint',
      {amount: 0.5},
      ({amount}) => new Effect({glsl: KEEP, inputs: ['depth'], uniforms: {amount}})
    );
    const json = forwardPipeline({effects: [tint({amount: 0.25})]}).toJSON();
    expect(Pipeline.fromJSON(json).stage('tint').options).toEqual({amount: 0.25});
    expect(registeredStages().find(({type}) => type === 'tint')).toEqual({
      type: 'tint',
      inputs: {
        color: {format: 'color', optional: false},
        depth: {format: 'depth', optional: false}
      },
      output: 'color',
      options: {amount: {type: 'number', default: 0.5}}
    });
    expect(() => createStage('tint', {amount: 'much'})).toThrow('tint.amount is "much"');
    expect(() => registerStage('bloom', {}, backgroundStage)).toThrow('a name of your own');
  });
});
