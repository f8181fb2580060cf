import {Geometry, Instances, type Material, type MaterialOptions} from 'farplane';
import type {Clip} from './animation/clip';
import {boxOfCopies, boxOfPoints, type Box} from './box';
import {createDeformable, type Reach} from './deformation/deformable';
import {readCameras, readLights, type NodeCamera, type NodeLight} from './gltf/fittings';
import {lookUp, remembered} from './gltf/lookup';
import type {Part} from './gltf/meshes';
import type {Hierarchy} from './gltf/nodes';
import type {Gltf} from './gltf/read';
import {influencesOf, skinFor, type Influences, type Skin} from './gltf/skins';
import {createMaterial} from './layered-material';
import {Posture} from './posture';

/** What one command draws: a primitive of a node's mesh. */
export interface Piece {
  readonly node: number;
  readonly geometry: Geometry;
  readonly material: Material;
  readonly instances: Instances | undefined;
  /** In the node's space, before any skin or morph. */
  readonly box: Box;
  /** Only a piece with a skin or morph targets has one. */
  readonly reach: Reach | undefined;
}

/** All that the copies of a model share. Nothing in it changes. */
export interface Asset extends Hierarchy {
  readonly scene: number;
  /** By node. */
  readonly pieces: readonly (readonly Piece[])[];
  readonly deformedNodes: readonly {index: number; skin?: Skin; pieces: readonly Piece[]}[];
  readonly clips: readonly Clip[];
  readonly lights: readonly NodeLight[];
  readonly cameras: readonly NodeCamera[];
  readonly copyright: string | undefined;
  readonly restPosture: Posture;
}

type Shape = Pick<Piece, 'geometry' | 'material' | 'box' | 'reach'>;

/** Makes the geometry and material of each part once, or twice if only some nodes skin it. */
class Shapes {
  private readonly materials = new Map<MaterialOptions, Material>();
  private readonly rigid = new Map<Part['geometry'], Pick<Shape, 'geometry' | 'box'>>();
  private readonly influences = new Map<Part, Influences | undefined>();
  private readonly shapes = new Map<Part | Influences, Shape>();

  constructor(private readonly gltf: Gltf) {}

  of(part: Part, skin: number | undefined): Shape {
    let influences: Influences | undefined;
    if (skin !== undefined) {
      influences = remembered(this.influences, part, () => influencesOf(part));
      if (influences) skinFor(this.gltf.skins, skin, influences, part);
    }
    return remembered(this.shapes, influences ?? part, () => this.create(part, influences));
  }

  private create(part: Part, influences: Influences | undefined): Shape {
    const material = remembered(this.materials, part.material, () =>
      createMaterial(part.material, part.layering)
    );
    if (!influences && part.targets.length === 0) {
      const rigid = remembered(this.rigid, part.geometry, () => ({
        geometry: new Geometry(part.geometry),
        box: boxOfPoints(part.geometry.positions)
      }));
      return {...rigid, material, reach: undefined};
    }
    const deformable = createDeformable(part, influences, this.gltf.budget);
    const {attributes, vertexHook, uniforms, textures, reach} = deformable;
    return {
      geometry: new Geometry({...part.geometry, attributes}),
      material: material.clone({uniforms, textures, glsl: {...material.glsl, vertex: vertexHook}}),
      box: boxOfPoints(part.geometry.positions),
      reach
    };
  }
}

export function createAsset(gltf: Gltf): Asset {
  const {json, nodes, order, rest, scenes, scene, clips} = gltf;
  const shapes = new Shapes(gltf);
  const pieces = nodes.map(({definition: {mesh, skin}, instances: matrices}, node) => {
    const instances = matrices && new Instances({matrices});
    return (gltf.meshes.get(mesh ?? -1) ?? []).map((part): Piece => {
      const shape = shapes.of(part, skin);
      return {
        ...shape,
        node,
        instances,
        box: matrices ? boxOfCopies(shape.box, matrices) : shape.box
      };
    });
  });
  const deformedNodes = nodes.flatMap(({definition}, index) => {
    const own = pieces[index].filter(({reach}) => reach);
    const isSkinned = own.some(({reach}) => reach?.isSkinned);
    const skin = isSkinned ? lookUp(gltf.skins, definition.skin, 'skin') : undefined;
    gltf.budget.spend((skin?.joints.length ?? 0) * 400, `the skin of node ${index}`);
    return own.length > 0 ? [{index, skin, pieces: own}] : [];
  });
  const {copyright} = json.asset;
  const asset = {
    ...{nodes, order, rest, scenes, scene, clips, pieces, deformedNodes},
    lights: readLights(json),
    cameras: readCameras(json),
    copyright: typeof copyright === 'string' ? copyright : undefined
  };
  return {...asset, restPosture: new Posture(asset)};
}
