import packing from '../../shaders/deferred/packing.glsl';
import thumbnail from '../../shaders/screen/thumbnail.glsl';
import {checkInteger} from '../commands/options';
import type {TargetDescription} from '../gpu/render-target';
import type {StageContext} from '../pipeline/context';
import type {Task} from '../pipeline/plan';
import type {PortFormat} from '../pipeline/stage';
import type {Scene} from './scene';

/** What one stage did in a frame. */
export interface StageReport {
  readonly name: string;
  /** From its start until the GPU had finished it. */
  milliseconds: number;
  /** Its output, unless that is no picture. */
  picture: ImageData | undefined;
}

export interface InspectOptions {
  /** The width of the pictures, in pixels. Default 128. */
  width?: number;
}

const THUMBNAIL: TargetDescription = {colors: ['rgba32uint']};

/** Depth fades from white at a metre. A velocity of a twentieth of the picture is a full colour. */
const SHOWN: Partial<Record<PortFormat, string>> = {
  depth: 'vec3(1.0 / (1.0 + 0.3 * log2(max(uintBitsToFloat(value.r), 1.0))) - 0.033)',
  normal: 'fp_unflatten(unpackSnorm2x16(value.r)) * 0.5 + 0.5',
  velocity: 'vec3(unpackHalf2x16(value.r) * 10.0 + 0.5, 0.5)'
};

/**
 * Draws the frame on screen again, a stage at a time, and waits for the GPU after each. It is for
 * tools: it stalls, and no two stages share a draw, so the times add up to more than a frame's.
 */
export function inspectPipeline(scene: Scene, {width = 128}: InspectOptions = {}): StageReport[] {
  checkInteger('inspectPipeline: `width`', width, 1, 2048);
  const reports = new Map<string, StageReport>();
  let start = 0;
  let hasCompiled = false;
  const observer = (task: Task | undefined, context: StageContext): void => {
    const picture = pictureOf(task, context, scene.canvas, width);
    const end = performance.now();
    // A second picture takes as long as the first, less the stage that it had to wait for.
    pictureOf(task, context, scene.canvas, width);
    const milliseconds = Math.max(0, end - start - (performance.now() - end));
    if (task) {
      const {name, behaviour} = task;
      const earlier = reports.get(name);
      // A background only clears depth in later frustums, and by then others have drawn on it.
      const startsScene = behaviour.output === 'scene' && behaviour.drawsOn === undefined;
      reports.delete(name);
      reports.set(name, {
        name,
        milliseconds: (earlier?.milliseconds ?? 0) + milliseconds,
        picture: (startsScene && earlier?.picture) || picture
      });
    }
    hasCompiled ||= context.gpu.counters.linkedPrograms > 0;
    start = performance.now();
  };
  scene.redraw(observer);
  // Compiling what stages need to run alone is no part of their time.
  if (hasCompiled) {
    reports.clear();
    scene.redraw(observer);
  }
  return [...reports.values()];
}

/** Taking it waits for the GPU, whether or not there is one. */
function pictureOf(
  task: Task | undefined,
  {gpu, framing}: StageContext,
  canvas: HTMLCanvasElement,
  width: number
): ImageData | undefined {
  const height = Math.max(1, Math.round((width * framing.height) / framing.width));
  if (task?.behaviour.output === 'canvas') {
    const copy = new OffscreenCanvas(width, height).getContext('2d');
    copy?.drawImage(canvas, 0, 0, width, height);
    return copy?.getImageData(0, 0, width, height);
  }
  const image = task?.storage.target?.image();
  const target = gpu.pool.take(THUMBNAIL, width, height);
  target.bind();
  if (task && image) {
    const shown = SHOWN[task.behaviour.output];
    const kind = shown ? 'u' : '';
    const defines = `#define FP_SAMPLER ${kind}sampler2D\n#define FP_VALUE ${kind}vec4\n#define FP_SHOWN ${shown ?? 'linearToSrgb(value.rgb)'}\n`;
    gpu.screen.draw({source: defines + packing + thumbnail, images: ['fp_output']}, [image]);
  }
  const pixels = gpu.readback.readWordsSync(width, height).filter((_, i) => i % 4 === 0);
  gpu.pool.giveBack(target);
  return image && new ImageData(new Uint8ClampedArray(pixels.buffer), width, height);
}
