import {Matrix3, Matrix4, Vector3} from '@math.gl/core';
import copyPicture from '../../../shaders/environment/copy-picture.glsl';
import type {CameraTexture} from '../../camera/camera-texture';
import type {EnvironmentMap, Probe} from '../../commands/environment';
import type {Numbers} from '../../commands/numbers';
import {DEGREE} from '../../geo/coordinates';
import {eastNorthUp} from '../../geo/east-north-up';
import {isNearCentre} from '../../geo/region';
import type {EnvironmentCube} from '../../gpu/environment-cube';
import type {GpuTexture} from '../../gpu/gpu-texture';
import type {StageContext, World} from '../../pipeline/context';
import {ALL_FACES, CUBE_FACES} from './cube-faces';
import {copyToFace, filterFaces, paintPanorama} from './cube-painter';
import {motionAt, type SideCamera} from './side-camera';
import {Sitting} from './sitting';

/** Something that is drawn before the scene's camera reads it, on one device. */
export interface Subject {
  /** For one that is a picture of the scene. */
  readonly sitting?: Sitting;
  /** Whether it needs the scene drawn for it in this frame. */
  needsCamera(world: World): boolean;
  /** Sets what shaders read of it, before any subject is drawn. */
  describe?(context: StageContext): void;
  /** Brings it up to date. `camera` is missing in a frame whose primitives did not expect it. */
  draw(context: StageContext, camera: SideCamera | undefined): void;
}

const COPY_PICTURE = {source: copyPicture, images: ['fp_picture']};
const PROBE_TAGS = ['probe'];
const PROBE_FAR = 1e10;

function levelAt(position: Numbers): Matrix4 {
  return isNearCentre(position) ? new Matrix4() : eastNorthUp(position);
}

function setAxes({vectors}: EnvironmentCube, axes: Numbers): void {
  for (let i = 0; i < 11; i++) if ((i & 3) < 3) vectors[i] = axes[i];
}

export class MapSubject implements Subject {
  private version = -1;

  constructor(
    private readonly map: EnvironmentMap,
    private readonly cube: EnvironmentCube
  ) {}

  needsCamera(): boolean {
    return false;
  }

  /** A panorama needs nothing of the scene, so it is ready before any probe may show it. */
  describe({gpu, view, world}: StageContext): void {
    const {map, cube} = this;
    const {luminance, heading, texture} = map;
    setAxes(cube, levelAt(view.eye).rotateZ(-heading * DEGREE));
    cube.vectors[3] = luminance ?? 0;
    cube.vectors[11] = +(luminance === undefined);
    if (texture.changes.version === this.version) return;
    this.version = texture.changes.version;
    const fault = paintPanorama(gpu, texture, cube);
    if (fault) return world.reportError(fault);
    filterFaces(gpu, cube, ALL_FACES);
    cube.vectors[7] = cube.levels - 1;
  }

  draw(): void {}
}

export class ProbeSubject implements Subject {
  readonly sitting = new Sitting();
  private nextFace = 0;

  constructor(
    private readonly probe: Probe,
    private readonly cube: EnvironmentCube
  ) {}

  needsCamera(world: World): boolean {
    const isSound = Number.isFinite(this.probe.position.len());
    return isSound && (this.probe.refresh === 'face' || this.isDue(world));
  }

  describe({world}: StageContext): void {
    const {position} = this.probe;
    setAxes(this.cube, levelAt(position).multiplyLeft(motionAt(position, world.list.chart)));
  }

  draw(context: StageContext, camera: SideCamera | undefined): void {
    const {gpu, world} = context;
    const {probe, cube} = this;
    if (!camera || !this.needsCamera(world)) return;
    if (this.isDue(world) || (world.purpose === 'settle' && probe.refresh === 'face')) {
      cube.vectors[3] = 1 / world.daylight.exposure.multiplier;
      this.sitting.take(this.stateIn(world), context, () =>
        this.drawFaces(ALL_FACES, context, camera)
      );
    } else if (world.purpose === 'show') {
      // Each face sees other pictures than the one before, and is in no hurry for them.
      const {misses} = gpu.demands;
      this.drawFaces([this.nextFace++ % 6], context, camera);
      gpu.demands.misses = misses;
    }
  }

  private isDue(world: World): boolean {
    const {cube, probe, sitting} = this;
    const stops = Math.abs(Math.log2(cube.vectors[3] * world.daylight.exposure.multiplier));
    return (
      stops > cube.latitude || sitting.isDue(probe.capture, this.stateIn(world), world.isLoading)
    );
  }

  /** One that takes a face a frame follows its position in its own time. */
  private stateIn({list}: World): number[] {
    const {capture, position, refresh} = this.probe;
    return [capture.version, list.chart?.morph ?? 0, ...(refresh === 'face' ? [] : position)];
  }

  private drawFaces(faces: readonly number[], context: StageContext, camera: SideCamera): void {
    const {probe, cube} = this;
    const {gpu, world} = context;
    const {position, size, near, capture} = probe;
    const level = levelAt(position);
    const gain = 1 / (cube.vectors[3] * world.daylight.exposure.multiplier);
    // It is not lit by itself, or each picture would follow from the one before.
    cube.vectors[7] = 0;
    for (const face of faces) {
      const axes = new Matrix3(CUBE_FACES[face]);
      const [right, up, direction] = [0, 1, 2].map((column) =>
        new Vector3(axes.getColumn(column)).transformAsVector(level)
      );
      const lens = {position, direction, up, right, fovy: 90, near, far: PROBE_FAR};
      const shot = {lens, width: size, height: size, capture, cameraTags: PROBE_TAGS, probe};
      camera.take(shot, context, (scene) => copyToFace(gpu, {scene, gain}, cube, face));
    }
    filterFaces(gpu, cube, faces);
    cube.vectors[7] = cube.levels - 1;
  }
}

export class TextureSubject implements Subject {
  readonly sitting = new Sitting();

  constructor(
    private readonly texture: CameraTexture,
    private readonly copy: GpuTexture
  ) {}

  needsCamera(world: World): boolean {
    return this.sitting.isDue(this.texture.capture, this.stateIn(world), world.isLoading);
  }

  draw(context: StageContext, camera: SideCamera | undefined): void {
    if (!camera || !this.needsCamera(context.world)) return;
    const {camera: lens, width, height, capture} = this.texture;
    const shot = {lens, width, height, capture, cameraTags: lens.tags};
    this.sitting.take(this.stateIn(context.world), context, () =>
      camera.take(shot, context, (scene) => {
        const picture = scene.image();
        this.copy.drawInto(() => context.gpu.screen.draw(COPY_PICTURE, [picture]));
      })
    );
  }

  private stateIn({list}: World): number[] {
    const {capture, camera} = this.texture;
    const {position, direction, up, fovy, near, far, orthographicHeight = 0} = camera;
    const lens = [...position, ...direction, ...up, fovy, near, far, orthographicHeight];
    return [capture.version, list.chart?.morph ?? 0, ...lens];
  }
}
