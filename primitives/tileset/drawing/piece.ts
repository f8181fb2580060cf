import {
  DrawCommand,
  Geometry,
  Instances,
  type GeometryOptions,
  type Material,
  type Matrix4,
  type Texture
} from 'farplane';
import type {Part} from '../formats/part';
import type {FeatureSet} from './feature-set';
import type {Look, Pose} from './look';
import {createMapGeometry} from './map-geometry';
import type {StyleTable} from './style-table';
import {createMaterial, isPointCloud, type Variant} from './tile-material';
import {hold, letGo, texturesOf} from './users';

/** Nodes that use one mesh, and tiles that use one model, share its geometry. */
const geometries = /* @__PURE__ */ new WeakMap<GeometryOptions, Geometry>();

/** Makes the commands that draw one part. */
export class Piece {
  private readonly geometry: Geometry;
  private readonly plain: Material;
  private readonly instances: Instances | undefined;
  private styled: Material | undefined;
  private veil: Material | undefined;
  private bent: {worldFromTile: Matrix4; geometry: Geometry | undefined} | undefined;

  /** Throws where the part cannot be drawn, so that its tile fails while it is loading. */
  constructor(
    readonly part: Part,
    readonly features: FeatureSet,
    private readonly look: Look
  ) {
    this.geometry = geometries.get(part.geometry) ?? new Geometry(part.geometry);
    geometries.set(part.geometry, this.geometry);
    this.plain = createMaterial(part, look);
    this.instances = part.instances && this.createInstances(part.instances);
    this.resources().forEach(hold);
  }

  createCommands(pose: Pose, styles: StyleTable | undefined): DrawCommand[] {
    if (!styles) return [this.createCommand(pose, this.plain)];
    const {part, look} = this;
    this.styled ??= createMaterial(part, look, {styles});
    if (!this.needsVeil(styles)) return [this.createCommand(pose, this.styled)];
    this.veil ??= createMaterial(part, look, {styles, isVeil: true});
    return [this.createCommand(pose, this.styled), this.createCommand(pose, this.veil)];
  }

  /** Commands for only what a matrix puts within the cube from -1 to 1. */
  createClipped(pose: Pose, styles: StyleTable | undefined, cubeFromWorld: Matrix4): DrawCommand[] {
    const {part, look} = this;
    const cubeFromModel = cubeFromWorld
      .clone()
      .multiplyRight(pose.worldFromTile)
      .multiplyRight(part.matrix);
    if (part.instances) {
      // An instance that is scaled to nothing keeps its index, and so its feature.
      const matrices = part.instances.slice();
      for (let at = 0; at < matrices.length; at += 16) {
        const inCube = cubeFromModel.transformAsPoint([...matrices.subarray(at + 12, at + 15)]);
        if (inCube.some((value) => Math.abs(value) > 1)) matrices.fill(0, at, at + 12);
      }
      const instances = this.createInstances(matrices);
      return this.createCommands(pose, styles).map((command) =>
        Object.assign(command, {instances})
      );
    }
    const variants: Variant[] = styles && this.needsVeil(styles) ? [{}, {isVeil: true}] : [{}];
    return variants.map((variant) =>
      this.createCommand(pose, createMaterial(part, look, {...variant, styles, cubeFromModel}))
    );
  }

  dispose(): void {
    this.bent?.geometry?.dispose();
    this.resources().forEach(letGo);
  }

  private resources(): (Geometry | Texture)[] {
    const {material, features} = this.part;
    const ids = features?.by === 'texture' ? [features.texture] : [];
    return [this.geometry, ...texturesOf(material), ...ids];
  }

  private needsVeil(styles: StyleTable): boolean {
    return styles.hasTranslucent && this.part.material.blend !== 'blend';
  }

  private createInstances(matrices: Float64Array): Instances {
    const {features: ids} = this.part;
    if (ids?.by !== 'instance') return new Instances({matrices});
    const id = (instance: number): unknown => {
      const index = ids.ids?.[instance] ?? instance;
      return index >= 0 && index < this.features.count ? this.features.idOf(index) : undefined;
    };
    return new Instances({matrices, id});
  }

  private createCommand({worldFromTile, isOnMap}: Pose, material: Material): DrawCommand {
    const {part, features, instances} = this;
    const {flags} = this.look;
    const modelMatrix = worldFromTile.clone().multiplyRight(part.matrix);
    if (isOnMap && !instances && this.bent?.worldFromTile !== worldFromTile) {
      this.bent?.geometry?.dispose();
      this.bent = {worldFromTile, geometry: createMapGeometry(part.geometry, modelMatrix)};
    }
    return new DrawCommand({
      ...flags,
      geometry: (isOnMap && this.bent?.geometry) || this.geometry,
      material,
      modelMatrix,
      instances,
      id: features.idOf(part.features ? -1 : 0),
      features: part.features && part.features.by !== 'instance' ? features : undefined,
      castShadow: flags.castShadow && !isPointCloud(part)
    });
  }
}
