/**
 * Material maps
 * Glazed tiles, hammered brass and cooling lava. Each is one material with maps for colour, normal,
 * occlusion, metal and roughness, and emission, all painted here from a formula, as is the
 * studio that they reflect.
 */
import {DrawCommand, EnvironmentMap, Material, Matrix4, Texture, Viewer} from 'farplane';
import {sphereGeometry} from 'farplane';
import {Panel} from '../panel';

const SIZE = 256;

/** A point of a surface. Colours are sRGB bytes, and the rest runs from 0 to 1. */
type Spot = {height: number; color: number[]; roughness: number; metal?: number; glow?: number[]};

const clamp = (value: number) => Math.min(Math.max(value, 0), 1);
const random = (seed: number) => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;

/** The distances to the two nearest of some scattered points, which repeat with the texture. */
function cells(u: number, v: number, count: number): [number, number] {
  let [first, second] = [9, 9];
  for (let i = 0; i < 9; i++) {
    const x = Math.floor(u * count) + (i % 3) - 1;
    const y = Math.floor(v * count) + Math.floor(i / 3) - 1;
    const seed = ((x + count) % count) + ((y + count) % count) * count + 1;
    const distance = Math.hypot(x + random(seed) - u * count, y + random(-seed / 3) - v * count);
    second = Math.min(second, Math.max(first, distance));
    first = Math.min(first, distance);
  }
  return [first, second];
}

function tiles(u: number, v: number): Spot {
  const edge = 0.5 - Math.max(Math.abs(((u * 6) % 1) - 0.5), Math.abs(((v * 6) % 1) - 0.5));
  if (edge < 0.04) return {height: 0, color: [235, 228, 212], roughness: 1};
  const shade = random(Math.floor(u * 6) + Math.floor(v * 6) * 6 + 1);
  const height = Math.sqrt(clamp((edge - 0.04) * 9));
  return {height, color: [15, 85 + 90 * shade, 165 + 20 * shade], roughness: 0.2};
}

function brass(u: number, v: number): Spot {
  const height = cells(u, v, 10)[0] ** 2;
  return {height, color: [245, 200, 120], roughness: 0.35, metal: 1};
}

function lava(u: number, v: number): Spot {
  const [first, second] = cells(u, v, 6);
  const heat = 1 - clamp((second - first) * 5);
  const glow = [255 * heat, 130 * heat ** 3, 20 * heat ** 6];
  return {height: 1.5 * (1 - heat ** 2), color: [58, 52, 54], roughness: 0.7, glow};
}

function paint(spotAt: (u: number, v: number) => Spot) {
  const spots = Array.from({length: SIZE * SIZE}, (_, i) =>
    spotAt((i % SIZE) / SIZE, Math.floor(i / SIZE) / SIZE)
  );
  const map = (colorSpace: 'srgb' | 'linear', texel: (spot: Spot, i: number) => number[]) => {
    const data = new Uint8ClampedArray(SIZE * SIZE * 4).fill(255);
    spots.forEach((spot, i) => data.set(texel(spot, i), i * 4));
    const size = {width: SIZE, height: SIZE};
    const texture = new Texture({data, ...size, colorSpace, wrap: 'repeat', mipmaps: true});
    return {texture, scale: [4, 2], strength: 1};
  };
  // As in glTF, occlusion, roughness and metal share one texture.
  const finish = map('linear', ({height, roughness, metal = 0}) =>
    [0.5 + height, roughness, metal].map((value) => value * 255)
  );
  return {
    color: map('srgb', (spot) => spot.color),
    emissive: map('srgb', (spot) => spot.glow ?? [0, 0, 0]),
    occlusion: finish,
    metallicRoughness: finish,
    normal: map('linear', ({height}, i) => {
      const right = spots[i - (i % SIZE) + ((i + 1) % SIZE)].height;
      const below = spots[(i + SIZE) % spots.length].height;
      const normal = [(height - right) * 4, (below - height) * 4, 1];
      return normal.map((value) => 127.5 + (127.5 * value) / Math.hypot(...normal));
    })
  };
}

/** A dim room with a bright ceiling and two tall lamps, as a panorama of 128 x 64 texels. */
function studio(): EnvironmentMap {
  const data = new Float32Array(128 * 64 * 4);
  for (let i = 0; i < 128 * 64; i++) {
    const [bearing, elevation] = [(i % 128) / 128, 0.5 - (i >> 7) / 64];
    const lamp = (at: number) =>
      +(Math.abs(bearing - at) < 0.04 && Math.abs(elevation - 0.1) < 0.2);
    const [room, warm, cool] = [0.05 + 0.6 * clamp(3 * elevation), 4 * lamp(0.12), 3 * lamp(0.72)];
    data.set(
      [room + warm + 0.6 * cool, room + 0.9 * warm + 0.8 * cool, room + 0.75 * warm + cool],
      4 * i
    );
  }
  return new EnvironmentMap({texture: new Texture({data, width: 128, height: 64}), size: 64});
}

const geometry = sphereGeometry({segments: 96});
const mapSets = [tiles, brass, lava].map(paint);
const commands = mapSets.map(
  (maps, i) =>
    new DrawCommand({
      geometry,
      material: new Material({maps, metallic: 1, emissive: 'white', emissiveStrength: 1.5}),
      modelMatrix: new Matrix4().translate([(i - 1) * 1.12, 0, 0])
    })
);

const {scene, camera} = new Viewer('#map', {background: '#14171f'});
camera.fovy = 25;
camera.lookAt({eye: [0, -5.4, 1.2], target: [0, 0, 0]});
scene.sun.illuminance = 0;
const room = (scene.environment = studio());
scene.primitives.add({update: () => commands});

const panel = new Panel('Maps');
panel.slider('Relief', {min: 0, max: 2, value: 1, step: 0.05}, (strength) => {
  for (const maps of mapSets) maps.normal.strength = strength;
  scene.requestRender();
});
panel.slider('Repeats', {min: 1, max: 6, value: 2, step: 1}, (count) => {
  for (const map of mapSets.flatMap((maps) => Object.values(maps))) map.scale = [2 * count, count];
  scene.requestRender();
});
panel.slider('Turn the room', {min: 0, max: 360, value: 0, step: 1, unit: '°'}, (heading) => {
  room.heading = heading;
  scene.requestRender();
});
panel.slider('Glow', {min: 0, max: 5, value: 1.5, step: 0.1}, (strength) => {
  for (const {material} of commands) material.emissiveStrength = strength;
  scene.requestRender();
});
