import type {GeometryOptions, MaterialOptions} from 'farplane';
import source from '../../../shaders/model/deform.vertex.glsl';
import {addPoint, boxOfPoints, clearBox, type Box} from '../box';
import type {Budget} from '../gltf/budget';
import type {Part} from '../gltf/meshes';
import type {Influences} from '../gltf/skins';
import {toFloats} from '../gltf/values';
import {createTable} from './table';

/** What bounds a part in any pose, without a look at its vertices. */
export interface Reach {
  /** Around the vertices that each joint moves; with no skin, one box around all. */
  readonly boxes: readonly Box[];
  /** Around the displacements of each morph target. */
  readonly shifts: readonly Box[];
  readonly isSkinned: boolean;
}

/** What a skin and morph targets add to a part. A `Deformation` adds the pose. */
export interface Deformable {
  readonly attributes: GeometryOptions['attributes'];
  readonly vertexHook: string;
  readonly uniforms: MaterialOptions['uniforms'];
  readonly textures: MaterialOptions['textures'];
  readonly reach: Reach;
}

/** Joints and weights go four at a time. `gl_VertexID` is the engine's, so the index goes too. */
function attributesOf(count: number, isMorphed: boolean, influences: Influences | undefined) {
  const attributes: Record<string, Float32Array | Uint16Array> = {};
  if (isMorphed) attributes.vertexIndex = new Float32Array(count).map((_, index) => index);
  if (!influences) return attributes;
  const {size, joints, weights} = influences;
  for (let set = 0; set < size / 4; set++) {
    const placeOf = (i: number): number => (i >> 2) * size + set * 4 + (i & 3);
    attributes[`joints${set}`] = new Uint16Array(count * 4).map((_, i) => joints[placeOf(i)]);
    attributes[`weights${set}`] = new Float32Array(count * 4).map((_, i) => weights[placeOf(i)]);
  }
  return attributes;
}

/** A vertex is a weighted mean of where its joints put it, so it stays within their boxes. */
function jointBoxes(positions: Float32Array, influences: Influences): Box[] {
  const {size, joints, weights, jointCount} = influences;
  const boxes = Array.from({length: jointCount}, () => clearBox());
  for (let at = 0; at < joints.length; at++) {
    if (weights[at] > 0) addPoint(boxes[joints[at]], positions, Math.floor(at / size) * 3);
  }
  return boxes;
}

/** The attributes that some target displaces and the geometry has. Positions come first. */
function channelsOf({geometry, targets}: Part): string[] {
  const others = {NORMAL: geometry.normals, TANGENT: geometry.tangents, TEXCOORD_0: geometry.uvs};
  const displaced = Object.entries(others)
    .filter(([name, values]) => values && targets.some((target) => target[name]))
    .map(([name]) => name);
  return ['POSITION', ...displaced];
}

/** A texture takes any number of targets, where attributes would run out at a handful. */
function targetTable({targets, label}: Part, count: number, channels: string[], budget: Budget) {
  const texelsPerVertex = targets.length * channels.length;
  budget.spend(count * texelsPerVertex * 16, `the morph targets of ${label}`);
  const {texture, data} = createTable(count * texelsPerVertex, `morph targets of ${label}`);
  targets.forEach((target, index) => {
    channels.forEach((name, channel) => {
      if (!target[name]) return;
      const {size} = target[name];
      const shifts = toFloats(target[name]);
      for (let vertex = 0; vertex < count; vertex++) {
        const at = (vertex * texelsPerVertex + index * channels.length + channel) * 4;
        for (let i = 0; i < size; i++) data[at + i] = shifts[vertex * size + i];
      }
    });
  });
  return texture;
}

export function createDeformable(
  part: Part,
  influences: Influences | undefined,
  budget: Budget
): Deformable {
  const {targets, geometry, label} = part;
  const count = geometry.positions.length / 3;
  const isMorphed = targets.length > 0;
  const channels = channelsOf(part);
  const defines = [
    ...(influences ? [`JOINT_SETS ${influences.size / 4}`] : []),
    ...(isMorphed ? [`MORPH_CHANNELS ${channels.length}`] : []),
    ...channels.map((name, channel) => `MORPH_${name} ${channel}`)
  ];
  const shifts = targets.map(({POSITION}) =>
    boxOfPoints(POSITION ? toFloats(POSITION) : [0, 0, 0])
  );
  if (!shifts.every((box) => box.every(Number.isFinite))) {
    throw new Error(`a morph target of ${label} holds NaN or Infinity`);
  }
  return {
    attributes: attributesOf(count, isMorphed, influences),
    vertexHook: defines.map((define) => `#define ${define}\n`).join('') + source,
    uniforms: isMorphed ? {targetCount: {type: 'int', value: targets.length}} : {},
    textures: isMorphed ? {targets: targetTable(part, count, channels, budget)} : {},
    reach: {
      boxes: influences
        ? jointBoxes(geometry.positions, influences)
        : [boxOfPoints(geometry.positions)],
      shifts,
      isSkinned: !!influences
    }
  };
}
