/**
 * Exposure and effects
 * A courtyard from noon to night. The exposure follows the light, and each effect can be switched
 * off. Click something to outline it.
 */
import {
  ambientOcclusion,
  autoExposure,
  bloom,
  ColorLut,
  colorGrading,
  deferredPipeline,
  Effect,
  forwardPipeline,
  grain,
  motionBlur,
  outline,
  sharpen,
  Viewer,
  vignette
} from 'farplane';
import {Courtyard} from '../courtyard/courtyard';
import {Panel} from '../panel';

const viewer = new Viewer('#map');
const {scene} = viewer;
const courtyard = scene.primitives.add(new Courtyard(scene));

const haze = new Effect({
  name: 'haze',
  phase: 'light',
  inputs: ['depth'],
  uniforms: {tint: '#9db4d8', density: 0.004},
  glsl: `vec4 effectMain(vec4 color, vec2 uv) {
    float depth = depthAt(uv);
    return depth < NO_DEPTH ? mix(tint * 0.5, color, exp(-density * depth)) : color;
  }`
});
const meter = autoExposure({compensation: 0.7, minEv100: 2});
const grading = colorGrading({contrast: 1.05});
const line = outline({color: 'white', hiddenOpacity: 0.3});
const named = {
  'Auto exposure': meter,
  'Ambient occlusion': ambientOcclusion(),
  Haze: haze,
  'Motion blur': motionBlur(),
  Bloom: bloom(),
  Sharpening: sharpen(),
  Grading: grading,
  Vignette: vignette({strength: 0.35}),
  Grain: grain()
};
haze.enabled = named.Sharpening.enabled = named.Grain.enabled = false;
const effects = [...Object.values(named), line];
scene.pipeline = forwardPipeline({effects});
viewer.on('click', ({hit}) => (line.options.ids = hit ? [hit.command] : []));

const panel = new Panel('Picture');
panel.slider('Hour', {min: 12, max: 22, value: courtyard.hour, step: 0.05}, (hour) => {
  courtyard.hour = hour;
});
panel.toggle('Turn the carousel', false, (isOn) => (courtyard.turning = isOn));
panel.readout('EV100', () => scene.exposure.ev100.toFixed(1));
panel.select('Metering', ['histogram', 'average'] as const, 'histogram', (method) => {
  meter.options.method = method;
});
panel.toggle('Show the histogram', false, (isOn) => (meter.options.debug = isOn));
const curves = [
  'neutral',
  'agx',
  'aces',
  'filmic',
  'cineon',
  'reinhard',
  'linear',
  'none'
] as const;
panel.select('Tone mapping', curves, 'neutral', (curve) => (scene.toneMapping = curve));
panel.select('Path', ['forward', 'deferred'] as const, 'forward', (path) => {
  scene.pipeline = (path === 'forward' ? forwardPipeline : deferredPipeline)({effects});
});

panel.heading('Effects');
for (const [label, effect] of Object.entries(named)) {
  panel.toggle(label, effect.enabled, (isOn) => (effect.enabled = isOn));
}
panel.slider('White', {min: 2500, max: 12_000, value: 6500, step: 100, unit: 'K'}, (kelvin) => {
  grading.options.temperature = kelvin;
});
const tell = panel.note('Drop a .cube file here to grade with it.');
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  ColorLut.load(file).then(
    (lut) => tell(`Graded with ${(grading.options.lut = lut).title ?? file.name}.`),
    (error: Error) => tell(error.message)
  );
});
