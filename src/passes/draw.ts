import type {Material} from '../commands/material';
import type {BlendMode} from '../commands/material-options';
import {COLOR_PASS} from '../gpu/shader-pass';
import type {Behaviour} from '../pipeline/behaviour';
import {materialOption} from '../pipeline/material-option';
import {choiceOption} from '../pipeline/options';
import {Stage} from '../pipeline/stage';
import {enterScene} from './background';
import {
  endOfPlainBatches,
  Selection,
  selectionOptions,
  sliceIn,
  type SelectionOptions
} from './selection';

/** In each of the states, null leaves the choice to the material. */
export interface DrawStageOptions extends SelectionOptions {
  /** Default `'all'`. `'leftover'` is the opaque commands that a G-buffer does not take. */
  commands: 'all' | 'opaque' | 'translucent' | 'leftover';
  /** Default null. */
  depthTest: boolean | null;
  /** Default null. */
  depthWrite: boolean | null;
  /** Default null. It does not change the order of commands. */
  blend: BlendMode | null;
  /** The faces that are left out. Default null. */
  cullFace: 'back' | 'front' | 'none' | null;
  /** Stands in for the material of each command, hooks and all. Default null. */
  material: Material | null;
}

/** Draws commands into a scene, frustum by frustum, each lit as it is drawn. */
export function drawStage(options?: Partial<DrawStageOptions>): Stage<DrawStageOptions> {
  return new Stage<DrawStageOptions>(
    {
      type: 'draw',
      options: {
        commands: choiceOption('all', 'opaque', 'translucent', 'leftover'),
        ...selectionOptions(),
        depthTest: choiceOption(null, true, false),
        depthWrite: choiceOption(null, true, false),
        blend: choiceOption(null, 'opaque', 'mask', 'blend', 'additive'),
        cullFace: choiceOption(null, 'back', 'front', 'none'),
        material: materialOption()
      },
      build
    },
    options
  );
}

function build(settings: DrawStageOptions): Behaviour {
  const {commands} = settings;
  const selection = new Selection(settings);
  const restyle = restylerOf(settings);
  return {
    inputs: {scene: {format: 'scene'}},
    output: 'scene',
    drawsOn: 'scene',
    isActive: selection.isActive,
    run: selection.run,
    runFrustum(all, io, frustum) {
      const context = selection.narrow(all, io);
      const slice = sliceIn(context.queue, frustum);
      if (!slice) return;
      let first = commands === 'translucent' ? slice.firstTranslucentBatch : slice.firstBatch;
      if (commands === 'leftover') first = endOfPlainBatches(context.queue, slice);
      const isOpaque = commands === 'opaque' || commands === 'leftover';
      const end = isOpaque ? slice.firstTranslucentBatch : slice.endBatch;
      if (first === end) return;
      const options = enterScene(context, io.output);
      context.gpu.submitter.drawBatches(
        restyle ? {...options, restyle} : options,
        slice,
        COLOR_PASS,
        first,
        end
      );
    }
  };
}

function restylerOf(settings: DrawStageOptions): ((own: Material) => Material) | undefined {
  const {depthTest, depthWrite, blend, cullFace, material} = settings;
  if ([depthTest, depthWrite, blend, cullFace].every((state) => state === null)) {
    return material ? () => material : undefined;
  }
  const restated = new WeakMap<Material, Material>();
  return (own) => {
    const base = material ?? own;
    let variant = restated.get(base);
    if (!variant) restated.set(base, (variant = restate(base, settings)));
    return variant;
  };
}

/** A material that inherits from another, so that it follows changes to its colours and uniforms. */
function restate(
  base: Material,
  {depthTest, depthWrite, blend, cullFace}: DrawStageOptions
): Material {
  const translucent = blend ? blend === 'blend' || blend === 'additive' : base.translucent;
  return Object.assign(Object.create(base) as Material, {
    translucent,
    depthTest: depthTest ?? base.depthTest,
    depthWrite: depthWrite ?? (blend ? !translucent : base.depthWrite),
    ...(blend && {blend, shaderKey: `${base.shaderKey}\0${blend}`}),
    ...(cullFace && {
      doubleSided: cullFace === 'none',
      backSide: cullFace === 'front',
      twoPass: false
    })
  });
}
