import {Effect, forwardPipeline} from 'farplane';
import {expect, test} from 'vitest';
import {remove, update} from '../../sandcastle/pipeline-editor/edits';
import {fileOf, graphOf} from '../../sandcastle/pipeline-editor/graph';

const glsl = 'vec4 effectMain(vec4 color, vec2 uv) { return color; }';
const effect = new Effect({name: 'mine', inputs: ['depth'], glsl});
const file = forwardPipeline({effects: [effect]}).toJSON();
const portsWired = ({edges}) =>
  edges.filter(({target}) => target === 'mine').map(({targetHandle}) => targetHandle);

test('what another tool keeps in the extras is saved again after edits', () => {
  const opened = graphOf({...file, extras: {generator: 'another tool'}});
  const edited = remove(update(opened, 'mine', {enabled: false}), 'mine');
  expect(fileOf(edited).extras.generator).toBe('another tool');
});

test.each([
  [{inputs: ['depth'], uniforms: '{slip'}, ['color', 'depth']],
  [{inputs: '["depth"'}, ['color', 'depth']],
  [{inputs: []}, ['color']]
])('an effect with the options %j keeps the wires to %j', (options, ports) => {
  const graph = update(graphOf(file), 'mine', {options: {glsl, ...options}});
  expect(portsWired(graph).sort()).toEqual(ports);
});

test.each([
  [null, 'has no name of its own'],
  [{name: {}, type: 'bloom'}, 'has no name of its own'],
  [{name: 'opaque', type: 'bloom'}, 'has no name of its own'],
  [{name: 'glow', type: 'bloom', options: null}, 'has `options` or `inputs` that are no object'],
  [{name: 'glow', type: 'blom'}, 'is refused: The stage type "blom" is unknown']
])('the draft %j is refused before it reaches the board', (draft, reason) => {
  expect(() => graphOf({...file, extras: {drafts: [draft]}})).toThrow(
    `Draft 1 in \`extras\` ${reason}`
  );
});
