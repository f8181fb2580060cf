import glsl from '../../../shaders/effects/motion-blur.glsl';
import tilesSource from '../../../shaders/effects/motion-tiles.glsl';
import type {RenderTarget} from '../../gpu/render-target';
import {DEPTH_PORT} from '../../passes/eye-depth';
import {WORD_TARGET, type Behaviour} from '../../pipeline/behaviour';
import {effectShader} from '../../pipeline/effect-shader';
import {numberOption} from '../../pipeline/options';
import {Stage} from '../../pipeline/stage';
import {ownPass} from '../own-pass';
import {VELOCITY_PORT} from './velocity';

export interface MotionBlurOptions {
  /** The share of the time between two frames for which the shutter is open. Default 0.5. */
  shutter: number;
  /** The longest smear, in CSS pixels. Default 48. */
  maxLength: number;
}

/** Smears what moves across the picture, whether it or the camera does. */
export function motionBlur(options?: Partial<MotionBlurOptions>): Stage<MotionBlurOptions> {
  const specs = {shutter: numberOption(0.5, 0, 4), maxLength: numberOption(48, 4, 128)};
  return new Stage({type: 'motionBlur', options: specs, build}, options);
}

function build({shutter, maxLength}: MotionBlurOptions): Behaviour {
  // The pitch of blocks, how far back one starts, its samples a side, and their spacing.
  const block = [0, 0, 0, 0];
  const inTiles = ownPass(tilesSource, ['velocities'], {block});
  const amongTiles = ownPass(tilesSource, ['velocities'], {block: [1, 1, 3, 1]});
  const uniforms = {motion_shutter: shutter, motion_tile: 1};
  const {shader} = effectShader({label: 'motionBlur', glsl, uniforms});
  return {
    inputs: {color: {format: 'color'}, depth: DEPTH_PORT, velocity: VELOCITY_PORT},
    output: 'color',
    phase: 'light',
    isActive: () => shutter > 0,
    effect: {shader, images: ['motion_tiles'], imageType: 'usampler2D'},
    run({gpu, view, framing}, io) {
      const velocity = io.input('velocity') as RenderTarget;
      const tile = 2 * Math.ceil((maxLength * framing.height) / view.height / 4);
      shader.uniforms.motion_tile = tile;
      block.splice(0, 4, tile, 0, tile / 2, 2);
      const columns = Math.ceil(velocity.width / tile);
      const rows = Math.ceil(velocity.height / tile);
      const own = io.scratch(WORD_TARGET, columns, rows);
      const nearby = io.scratch(WORD_TARGET, columns, rows);
      own.bind();
      gpu.screen.draw(inTiles, [velocity.image()]);
      nearby.bind();
      gpu.screen.draw(amongTiles, [own.image()]);
      io.images[0] = nearby.image();
    }
  };
}
