/**
 * A mirror ball and a glass ball
 * Each ball has a probe at its centre, which redraws one face a frame. The brass ones share the
 * mirror's, at other roughnesses. The screen behind them shows a second camera.
 */
import {
  CameraTexture,
  DrawCommand,
  Material,
  Probe,
  Viewer,
  eastNorthUp,
  fromDegrees
} from 'farplane';
import {boxGeometry, cylinderGeometry, planeGeometry, sphereGeometry} from 'farplane';
import type {Color, Geometry, Matrix4} from 'farplane';
import {Sky} from 'farplane/primitives';
import {Panel} from '../panel';

const {scene} = new Viewer('#map');
const site = eastNorthUp(fromDegrees(12.33, 45.43, 2));
const at = (x: number, y: number, z: number) => site.transformAsPoint([x, y, z]);
scene.primitives.add(new Sky());
scene.sun.direction = site.transformAsVector([-0.6, -0.5, 0.65]);
scene.sun.castShadow = true;
Object.assign(scene.sun.shadow, {distance: 60, cascades: 2, mapSize: 1024});
scene.camera.lookAt({eye: at(0.4, -6.4, 2.1), target: at(0, 0, 1.25)});
scene.camera.fovy = 42;
scene.exposure.ev100 = 14.2;

const commands: DrawCommand[] = [];
function put(
  geometry: Geometry,
  material: Material,
  place: number[],
  size: number[],
  color?: Color
) {
  const modelMatrix = site.clone().translate(place).scale(size);
  commands.push(new DrawCommand({geometry, material, modelMatrix, color}));
  return modelMatrix;
}

const [box, column, ball] = [boxGeometry(), cylinderGeometry(), sphereGeometry({segments: 64})];
const plaster = new Material({roughness: 0.8});
const tiles = plaster.clone({
  glsl: {
    fragment: `void fragmentMain(in Fragment fragment, inout Surface surface) {
      vec2 metres = (fragment.uv - 0.5) * 400.0;
      vec2 wave = abs(fract(metres * 0.5) - 0.5) - 0.25;
      vec2 side = clamp(wave / fwidth(metres), -0.25, 0.25) * 4.0;
      surface.color.rgb = mix(vec3(0.42, 0.2, 0.13), vec3(0.72, 0.66, 0.56), 0.5 + 0.5 * side.x * side.y);
    }`
  }
});
put(planeGeometry(), tiles, [0, 0, 0], [400, 400, 1]);
for (let i = 0; i < 20; i++) {
  const turn = ((i + 0.5) * Math.PI) / 10;
  const [x, y] = [11 * Math.sin(turn), 11 * Math.cos(turn)];
  put(column, plaster, [x, y, 2], [0.6, 0.6, 4], '#efe6d6');
  const lintel = put(box, plaster, [x, y, 4.25], [1, 1, 1], '#e6dac4');
  lintel.rotateZ(-turn).scale([3.65, 1, 0.5 + 0.02 * (i % 2)]);
}

const size = innerWidth < 600 ? 128 : 256;
const probeAt = (x: number) => new Probe({position: at(x, 0, 1.3), size, refresh: 'face'});
const [inMirror, inGlass] = [probeAt(-1.25), probeAt(1.25)];
const mirror = new Material({metallic: 1, roughness: 0, color: '#f4f4f6', environment: inMirror});
const glass = new Material({transmission: 1, roughness: 0, color: '#f0fbf8', environment: inGlass});
for (const [x, material] of [
  [-1.25, mirror],
  [1.25, glass]
] as const) {
  put(ball, material, [x, 0, 1.3], [2, 2, 2]);
  put(column, plaster, [x, 0, 0.17], [0.9, 0.9, 0.34], '#3d4148');
}
[0.15, 0.35, 0.6].forEach((roughness, i) => {
  const brass = mirror.clone({color: '#f2c879', roughness});
  put(ball, brass, [0.65 * i - 0.55, -1.4, 0.24], [0.48, 0.48, 0.48]);
});

const picture = new CameraTexture({width: 384, height: 216, mipmaps: true});
picture.camera.lookAt({eye: at(-5, -3, 6), target: at(0, 0, 0.6)});
const screen = new Material({lit: false, maps: {color: picture}});
put(planeGeometry(), screen, [0, 7.9, 3.3], [3.2, 1, 1.8]).rotateX(Math.PI / 2);
put(box, plaster, [0, 8, 3.3], [3.4, 0.15, 2], '#22252a');
put(column, plaster, [0, 8.1, 1.2], [0.15, 0.15, 2.4], '#22252a');

const COLORS = ['#e63946', '#f4a100', '#2a9d5c', '#1d8fe1', '#7b4fd6', '#f272b0'];
const blocks: Matrix4[] = COLORS.map((color) => put(box, plaster, [0, 0, 0], [1, 1, 1], color));
let [time, isTurning] = [0, true];
scene.primitives.add({
  update(frameState) {
    if (isTurning) time += frameState.deltaTime;
    if (isTurning) frameState.requestRender();
    blocks.forEach((matrix, i) => {
      const turn = 0.15 * time + ((i + 0.1) * Math.PI) / 3;
      matrix.copy(site).rotateZ(turn).translate([3.7, 0, 0.3]).rotateZ(i).scale(0.6);
    });
    return commands;
  }
});

const panel = new Panel('Mirror and glass');
panel.toggle('The blocks turn', true, (isOn) => {
  isTurning = isOn;
  scene.requestRender();
});
panel.slider('Roughness', {min: 0, max: 1, step: 0.01, value: 0}, (roughness) => {
  mirror.roughness = glass.roughness = roughness;
  scene.requestRender();
});
panel.select('Refresh', ['once', 'face', 'always'] as const, 'face', (refresh) => {
  inMirror.refresh = inGlass.refresh = refresh;
  scene.requestRender();
});
