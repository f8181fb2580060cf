import {MAX_RENDER_ORDER, MIN_RENDER_ORDER, type DrawCommand} from '../commands/draw-command';
import {isMirrored} from '../commands/numbers';
import {isBox} from './bounds';
import {runOf} from './placed-command';

// What the frame needs to know of a command, in one small integer. The low byte is `renderOrder`.
export const RENDER_ORDER_MASK = 0xff;
export const MIRRORED = 1 << 8;
export const PICKABLE = 1 << 9;
export const UNCULLED = 1 << 10;
export const OVERLAY = 1 << 11;
export const BACKDROP = 1 << 12;
export const HAS_BOX = 1 << 13;
/** It may be masked: it has tags, or is for shadow maps alone. */
export const HAS_TAGS = 1 << 14;
export const HAS_LEVELS = 1 << 15;
export const HAS_INSTANCES = 1 << 16;
/** It is part of an ordered group. */
export const IN_RUN = 1 << 17;
/** It stands for several members of a large group. */
export const BUNDLE = 1 << 18;
/** It has a callback, and is drawn by itself. */
export const CALLS_BACK = 1 << 19;
export const CASTS_NOTHING = 1 << 24;
/** It receives no shadow. */
export const UNSHADOWED = 1 << 25;

/** `renderOrder` as an unsigned byte that sorts the same way. */
export function renderOrderBits(renderOrder: number): number {
  const clamped = Math.max(MIN_RENDER_ORDER, Math.min(MAX_RENDER_ORDER, renderOrder));
  return (clamped | 0) - MIN_RENDER_ORDER;
}

export function flagsOf(command: DrawCommand): number {
  return (
    renderOrderBits(command.renderOrder) |
    (isMirrored(command.modelMatrix) ? MIRRORED : 0) |
    (command.pickable ? PICKABLE : 0) |
    (command.cull ? 0 : UNCULLED) |
    (command.overlay ? OVERLAY : command.backdrop ? BACKDROP : 0) |
    (isBox(command.boundingVolume) ? HAS_BOX : 0) |
    (command.tags?.length || command.castShadow === 'only' ? HAS_TAGS : 0) |
    (command.castShadow === false ? CASTS_NOTHING : 0) |
    (command.receiveShadow === false ? UNSHADOWED : 0) |
    (command.onBeforeDraw !== undefined || command.onAfterDraw !== undefined ? CALLS_BACK : 0) |
    (command.levelsOfDetail?.length ? HAS_LEVELS : 0) |
    (command.instances ? HAS_INSTANCES : 0) |
    (runOf(command) ? IN_RUN : 0)
  );
}

/** Whether a command's bounds decide if it is drawn. */
export function isCulled(command: DrawCommand): boolean {
  return command.cull && !command.overlay && !command.backdrop;
}
