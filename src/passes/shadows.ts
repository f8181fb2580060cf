import type {StageContext} from '../pipeline/context';
import {LazyCode} from '../pipeline/lazy-code';
import {Stage} from '../pipeline/stage';
import type {ShadowMaps} from './shadow-maps';

export const shadowCode = /* @__PURE__ */ new LazyCode('shadows', () => import('./shadow-maps'));

/** Draws the shadow maps of the lights that cast, for all cameras. Without any, it does nothing. */
export function shadowStage(options?: object): Stage {
  return new Stage(
    {
      type: 'shadows',
      options: {},
      build: () => ({inputs: {}, output: 'shadows', prepare: drawMaps, run: offerMaps})
    },
    options
  );
}

function drawMaps(context: StageContext): void {
  const {gpu, world} = context;
  const held = heldFor(context);
  const {areWanted} = world.shadows;
  if (held.maps && (!areWanted || held.maps.isOutdated)) {
    held.maps.retire();
    held.maps = undefined;
  }
  const {module} = shadowCode;
  if (areWanted && module) (held.maps ??= new module.ShadowMaps(gpu, world)).draw(context);
}

/** Each camera misses the code for itself, so that a probe's picture is taken again. */
function offerMaps(context: StageContext): void {
  if (shadowCode.module) heldFor(context).maps?.offer(context);
  else if (context.world.shadows.areWanted) shadowCode.miss(context);
}

const createHolder = (): {maps?: ShadowMaps} => ({});

/** Maps belong to a scene and its device, so they outlast a change of pipeline. */
function heldFor({gpu, world}: StageContext): {maps?: ShadowMaps} {
  return gpu.keep(world.shadows, createHolder);
}
