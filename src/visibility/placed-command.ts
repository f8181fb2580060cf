import {mat4, Matrix4} from '@math.gl/core';
import {DrawCommand, type BoundingVolume} from '../commands/draw-command';
import type {Numbers} from '../commands/numbers';
import {isBox, transformBox, transformSphere, writeBox, writeVolumeSphere} from './bounds';
import type {Placement, Run} from './placement';

/** A member of a group, or any command on the map, restated in the space that is drawn. */
export class PlacedCommand extends DrawCommand {
  source: DrawCommand;
  run: Run | undefined;
  private readonly worldMatrix = new Matrix4();
  private volume: WorldVolume | undefined;

  constructor(source: DrawCommand) {
    super({geometry: source.geometry, material: source.material});
    this.source = source;
  }

  place(source: DrawCommand, placement: Placement): this {
    this.source = source;
    this.run = placement.run;
    this.geometry = source.geometry;
    this.material = source.material;
    this.instances = source.instances;
    this.cull = source.cull;
    this.overlay = source.overlay;
    this.backdrop = source.backdrop;
    this.color = source.color;
    this.renderOrder = placement.run?.renderOrder ?? source.renderOrder;
    this.pickable = source.pickable;
    this.levelsOfDetail = source.levelsOfDetail;
    this.tags = source.tags;
    this.castShadow = source.castShadow;
    this.receiveShadow = source.receiveShadow;
    this.onBeforeDraw = source.onBeforeDraw;
    this.onAfterDraw = source.onAfterDraw;
    this.id = source.id;
    mat4.multiply(this.worldMatrix, placement.matrix, source.modelMatrix);
    this.modelMatrix = this.worldMatrix;
    this.placeVolume(source.boundingVolume, placement.matrix);
    return this;
  }

  /** Moves it on, with its volume. */
  move(matrix: Numbers): void {
    mat4.multiply(this.worldMatrix, matrix, this.worldMatrix);
    this.placeVolume(this.boundingVolume, matrix);
  }

  /** Takes twelve numbers as its volume. */
  setBox(values: Float64Array): void {
    const {numbers, box} = (this.volume ??= createWorldVolume());
    numbers.set(values);
    this.boundingVolume = box;
  }

  /** Takes the first four numbers as its volume. */
  setSphere(values: Float64Array): void {
    const {numbers, sphere} = (this.volume ??= createWorldVolume());
    for (let i = 0; i < 3; i++) numbers[i] = values[i];
    sphere.radius = values[3];
    this.boundingVolume = sphere;
  }

  private placeVolume(volume: BoundingVolume | undefined, matrix: Numbers): void {
    this.boundingVolume = undefined;
    if (!volume) return;
    const {numbers, box, sphere} = (this.volume ??= createWorldVolume());
    if (isBox(volume)) {
      writeBox(volume, numbers);
      transformBox(numbers, matrix);
      this.boundingVolume = box;
    } else {
      writeVolumeSphere(volume, numbers, 0);
      if (numbers[3] >= 0) transformSphere(numbers, matrix, numbers, 0);
      sphere.radius = numbers[3];
      this.boundingVolume = sphere;
    }
  }
}

type WorldVolume = ReturnType<typeof createWorldVolume>;

function createWorldVolume() {
  const numbers = new Float64Array(12);
  const center = numbers.subarray(0, 3);
  return {numbers, box: {center, halfAxes: numbers.subarray(3)}, sphere: {center, radius: 0}};
}

/** The command that its author knows. */
export function sourceOf(command: DrawCommand): DrawCommand {
  return command instanceof PlacedCommand ? command.source : command;
}

/** The run that a command is part of, if any. */
export function runOf(command: DrawCommand): Run | undefined {
  return command instanceof PlacedCommand ? command.run : undefined;
}
