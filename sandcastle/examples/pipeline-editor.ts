/**
 * The pipeline editor
 * Click `bloom` in the list, or drag any stage in and wire it: each edit reaches the scene at once.
 * Every node shows its place in the order, its output and its time.
 */
import {ambientOcclusion, Effect, forwardPipeline, registerStage, Viewer} from 'farplane';
import {Courtyard} from '../courtyard/courtyard';
import {showPipelineEditor} from '../pipeline-editor/editor';

// A stage of your own is in the list as soon as it is registered.
registerStage('ink', {strength: 0.8}, ({strength}) => {
  return new Effect({
    inputs: ['normal'],
    uniforms: {strength},
    glsl: `vec4 effectMain(vec4 color, vec2 uv) {
      float crease = distance(normalAt(uv), normalAt(uv + pixelSize()));
      return vec4(color.rgb * (1.0 - strength * smoothstep(0.2, 0.6, crease)), color.a);
    }`
  });
});

const {scene} = new Viewer('#map');
const courtyard = scene.primitives.add(new Courtyard(scene));
// Dusk in its physical light, beside which lanterns are bright.
courtyard.sky.adaptation = courtyard.sky.nightLight = 0;
scene.exposure.ev100 = 2.5;
scene.camera.fovy = 34;
scene.pipeline = forwardPipeline({effects: [ambientOcclusion()]});

showPipelineEditor(scene);
