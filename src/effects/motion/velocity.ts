import cameraSource from '../../../shaders/effects/velocity-camera.glsl';
import fragmentSource from '../../../shaders/effects/velocity-fragment.glsl';
import vertexSource from '../../../shaders/effects/velocity-vertex.glsl';
import shared from '../../../shaders/effects/velocity.glsl';
import {DEPTH_TEST, DEPTH_WRITE} from '../../gpu/gl-state';
import type {ShaderPass} from '../../gpu/shader-pass';
import {blockSource} from '../../gpu/uniform-block';
import {DEPTH_PORT} from '../../passes/eye-depth';
import {WORD_TARGET, type Port, type StageIo} from '../../pipeline/behaviour';
import type {StageContext} from '../../pipeline/context';
import {Stage} from '../../pipeline/stage';
import type {Slice} from '../../visibility/draw-queue';
import type {View} from '../../visibility/view';
import {Trail} from './history';
import {Movers, SHIFT_FLOATS} from './movers';

export const VELOCITY_PORT: Port = {format: 'velocity', provider: velocityStage};

const MOTION_BLOCK = {
  block: 'fp_Motion',
  instance: 'motion',
  fields: {viewBefore: 'mat4', firstShift: 'float'}
} as const;

const BLOCK_SOURCE = /* @__PURE__ */ blockSource(MOTION_BLOCK);
const CAMERA_SHADER = {
  source: /* @__PURE__ */ BLOCK_SOURCE.concat(shared, cameraSource),
  images: ['fp_depth']
};
const VELOCITY_PASS: ShaderPass = {
  name: 'velocity',
  role: 'data',
  vertex: /* @__PURE__ */ BLOCK_SOURCE.concat(vertexSource),
  fragment: /* @__PURE__ */ BLOCK_SOURCE.concat(shared, fragmentSource),
  // It tests against the depth of all frustums for itself.
  state: (bits) => bits & ~(DEPTH_TEST | DEPTH_WRITE)
};

const pose = new Float64Array(16);

class State {
  readonly camera = new Trail();
  movers: Movers | undefined;
  tick = 0;
  frame = -1;
}

const createState = (): State => new State();

/** How far each pixel has come since the frame before, as a share of the picture. */
export function velocityStage(): Stage {
  return new Stage({
    type: 'velocity',
    options: {},
    build: () => ({
      inputs: {depth: DEPTH_PORT},
      output: 'velocity',
      plan: () => ({target: WORD_TARGET}),
      run
    })
  });
}

function run(context: StageContext, io: StageIo): void {
  const {gpu, view, visible, world} = context;
  const {frameNumber} = world.frameState;
  const state = io.state(createState);
  // Frames that it has missed break every trail.
  if (frameNumber !== state.frame + 1) state.tick += 2;
  else if (world.purpose !== 'repeat') state.tick++;
  state.frame = frameNumber;

  const {camera} = state;
  const hasCameraMoved = camera.advance(writePose(view), state.tick, frameNumber);
  const block = gpu.block(MOTION_BLOCK);
  writeViewBefore(hasCameraMoved ? camera.before : camera.latest, view, block.values.viewBefore);
  block.upload();
  const movers = (state.movers ??= new Movers(visible));
  movers.find(world.primitives, state.tick, frameNumber);
  const hasMovers = movers.queue.entryCount > 0;
  if (hasMovers) gpu.upload({...context, queue: movers.queue});

  const depth = io.input('depth')?.image();
  io.output.bind();
  if (hasCameraMoved) gpu.screen.draw(CAMERA_SHADER, [depth]);
  else gpu.clearWords();
  gpu.bindImage('fp_sceneDepth', depth);
  if (hasMovers) drawMovers(context, movers);
  gpu.bindImage('fp_sceneDepth', undefined);
  // What stops must not stay smeared on screen.
  if (hasCameraMoved || hasMovers) world.mayChange(Promise.resolve(true));
}

function drawMovers(context: StageContext, movers: Movers): void {
  const {gpu, view, framing} = context;
  const {queue, shifts, shiftCount, firstShifts} = movers;
  const options = {...context, queue};
  const block = gpu.block(MOTION_BLOCK);
  const words = new Uint32Array(shifts.buffer);
  gpu.bindImage('fp_shifts', gpu.uploadWords(movers, words, (shiftCount * SHIFT_FLOATS) / 4));
  const draw = (slice: Slice, first: number, end: number, firstShift: number): void => {
    if (first === end) return;
    block.values.firstShift[0] = firstShift;
    block.upload();
    gpu.submitter.drawBatches(options, slice, VELOCITY_PASS, first, end);
  };
  for (const slice of queue.slices) {
    gpu.uniforms.apply(view, slice, framing);
    let undrawn = slice.firstBatch;
    for (let batch = undrawn; batch < slice.endBatch; batch++) {
      if (!queue.source.items.spaceOf(queue.itemOf(batch)).instances) continue;
      draw(slice, undrawn, batch, 0);
      draw(slice, batch, (undrawn = batch + 1), firstShifts[queue.batchStarts[batch]]);
    }
    draw(slice, undrawn, slice.endBatch, 0);
  }
}

/** Right and up, each over half the picture's size; forward; and the eye. */
function writePose({right, up, forward, eye, halfWidth, halfHeight}: View): Float64Array {
  for (let i = 0; i < 3; i++) {
    pose[i] = right[i] / halfWidth;
    pose[4 + i] = up[i] / halfHeight;
    pose[8 + i] = forward[i];
    pose[12 + i] = eye[i];
  }
  return pose;
}

/** The matrix from positions relative to the present eye to the picture of an earlier pose. */
function writeViewBefore(before: Float64Array, {eye}: View, matrix: Float32Array): void {
  for (let row = 0; row < 3; row++) {
    let offset = 0;
    for (let i = 0; i < 3; i++) {
      matrix[i * 4 + row] = before[row * 4 + i];
      offset += before[row * 4 + i] * (eye[i] - before[12 + i]);
    }
    matrix[12 + row] = offset;
  }
}
