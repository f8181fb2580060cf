import {describe} from '../commands/options';
import {MAX_STAGES, refusal, type PipelineNode} from '../pipeline/graph';
import {checkKeys, type JsonObject} from '../pipeline/options';
import {
  Pipeline as PipelineClass,
  PIPELINE_VERSION,
  type PipelineJson,
  type StageJson
} from '../pipeline/pipeline';
import {EFFECT_SCHEMAS} from './effect';
import {createStage, registeredStages} from './registry';
import {isSavedText, textOf} from './saved-text';

/** Copying a value recurses, and an object that is handed over may even contain itself. */
const MAX_NESTING = 100;

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || !value) return false;
  return levels === 0 || Object.values(value).some((member) => isDeeperThan(levels - 1, member));
}

function fromJSON(file: PipelineJson | string | ArrayBuffer | ArrayBufferView): Pipeline {
  const json = isSavedText(file) ? parse(textOf(file)) : file;
  if (isDeeperThan(MAX_NESTING, json)) {
    throw new RangeError(
      `Pipeline: the file is nested more than ${MAX_NESTING} deep, or contains itself. Use what toJSON gave.`
    );
  }
  if (typeof json?.version !== 'number') {
    throw new TypeError(
      'Pipeline: this is no pipeline, as it has no `version` number. Use what toJSON gave.'
    );
  }
  if (json.version !== PIPELINE_VERSION) {
    throw new RangeError(
      `Pipeline: the file's version is ${describe(json.version)}, and this Farplane reads version ` +
        `${PIPELINE_VERSION}. Open it with the release that wrote it, or a later one.`
    );
  }
  checkKeys('Pipeline: the file', json, ['$schema', 'version', 'stages', 'extras']);
  const {stages, extras} = json;
  if (!Array.isArray(stages) || stages.length > MAX_STAGES) {
    throw new TypeError(
      `Pipeline: \`stages\` is ${describe(stages)}. Use an array of up to ${MAX_STAGES}.`
    );
  }
  if (extras !== undefined) checkKeys('Pipeline: `extras`', extras, Object.keys(extras ?? {}));
  const pipeline = new PipelineClass(stages.map(nodeOf));
  pipeline.extras = structuredClone(extras);
  return pipeline;
}

function parse(text: string): PipelineJson {
  try {
    return JSON.parse(text) as PipelineJson;
  } catch (cause) {
    throw new SyntaxError(`Pipeline: the file is not JSON: ${(cause as Error).message}`, {cause});
  }
}

function nodeOf(json: StageJson, index: number): PipelineNode {
  try {
    checkKeys('its entry', json, ['name', 'type', 'enabled', 'options', 'inputs']);
    const {name, type, options = {}} = structuredClone(json);
    if (type === 'effect') checkKeys('its `options`', options, Object.keys(EFFECT_SCHEMAS));
    const stage = createStage(type, type === 'effect' ? {...options, name} : options);
    stage.enabled = json.enabled ?? true;
    return {name, stage, inputs: json.inputs};
  } catch (cause) {
    const error = refusal(
      json?.name ?? `number ${index + 1}`,
      `is refused: ${(cause as Error).message}`
    );
    throw Object.assign(error, {cause});
  }
}

/** How a frame is made: stages, and the wires between them. */
export type Pipeline = PipelineClass;
// `fromJSON` needs every stage there is. Added here, it costs only the apps that import `Pipeline`.
/**
 * How a frame is made: stages, and the wires between them. The wires are fixed, the options not.
 * @class
 */
export const Pipeline: typeof PipelineClass = /* @__PURE__ */ Object.assign(PipelineClass, {
  fromJSON
});

/** The JSON Schema of a pipeline's file, with the stages that are registered now. */
export function pipelineSchema(): JsonObject {
  const closed = (properties: JsonObject, required: string[] = []): JsonObject => ({
    type: 'object',
    properties,
    ...(required.length > 0 && {required}),
    additionalProperties: false
  });
  const kinds = registeredStages().map(({type, inputs, options}) => {
    const ports = Object.entries(inputs);
    const sources = ports.map(([port, {format}]): [string, JsonObject] => [
      port,
      {type: 'string', description: `The name of a stage whose output is "${format}"`}
    ]);
    const required = ports.filter(([, {optional}]) => !optional).map(([port]) => port);
    // An effect's options say which further ports it has.
    const more = type === 'effect' && {additionalProperties: {type: 'string'}};
    const properties = {
      name: {type: 'string', minLength: 1},
      type: {const: type},
      enabled: {type: 'boolean', default: true},
      options: closed(options),
      inputs: {...closed(Object.fromEntries(sources), required), ...more}
    };
    return closed(properties, ['name', 'type', ...(required.length > 0 ? ['inputs'] : [])]);
  });
  const file = {
    $schema: {type: 'string'},
    version: {const: PIPELINE_VERSION},
    stages: {type: 'array', maxItems: MAX_STAGES, items: {anyOf: kinds}},
    extras: {type: 'object'}
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Farplane pipeline',
    ...closed(file, ['version', 'stages'])
  };
}
