import packing from '../../shaders/deferred/packing.glsl';
import type {GpuImage} from '../gpu/render-target';
import type {ScreenShader} from '../gpu/screen';
import type {Conditions, EffectShader, StageIo} from './behaviour';
import type {Task} from './plan';
import type {PortFormat} from './stage';

export const EFFECT_SIGNATURE = 'vec4 effectMain(vec4 color, vec2 uv)';

const word = (image: string): string =>
  `texelFetch(${image}, fp_texelAt(textureSize(${image}, 0), uv), 0).r`;

/** For each format: what `<port>At(uv)` returns, its sampler, its value, and that when not wired. */
const READERS: Partial<Record<PortFormat, [string, string, (image: string) => string, string]>> = {
  color: ['vec4', 'sampler2D', (image) => `textureLod(${image}, uv, 0.0)`, 'vec4(0.0)'],
  scene: ['float', 'sampler2D', (image) => `textureLod(${image}, uv, 0.0).r`, '0.0'],
  depth: ['float', 'usampler2D', (image) => `uintBitsToFloat(${word(image)})`, 'NO_DEPTH'],
  normal: [
    'vec3',
    'usampler2D',
    (image) => `fp_unflatten(unpackSnorm2x16(${word(image)}))`,
    '-frame.forward'
  ],
  velocity: ['vec2', 'usampler2D', (image) => `unpackHalf2x16(${word(image)})`, 'vec2(0.0)']
};

/**
 * One full-screen draw of effects that follow each other. Each author's text goes in as it is,
 * between macros that give its function and its inputs names of their own.
 */
export class EffectDraw implements ScreenShader {
  readonly source: string;
  readonly images: string[] = [];
  readonly inputs;
  /** For each image: its task, and the port or the index among the task's own images. */
  private readonly origins: {task: number; from: string | number}[] = [];
  private readonly bound: (GpuImage | undefined)[] = [];

  constructor(
    private readonly tasks: readonly Task[],
    conditions: Conditions
  ) {
    const effects = tasks.map(({behaviour}) => behaviour.effect as EffectShader);
    this.inputs = effects.map(({shader}) => shader);
    const bodies = effects.map(
      (effect, i) => (effect.prelude?.(conditions) ?? '') + this.wrap(effect, i)
    );
    const calls = tasks.map((_, i) => `fp_result = fp_effect${i}(fp_result, fp_uv);`);
    const start = this.readsPort(0, 'color') ? 'fp_colorAt0(fp_uv)' : 'vec4(0.0)';
    this.source =
      `${packing}out vec4 fp_result;\n` +
      'vec2 pixelSize() { return 1.0 / round(frame.viewport * frame.pixelRatio); }\n' +
      `${bodies.join('')}void main() { fp_result = ${start}; ${calls.join('')} }\n`;
  }

  /** Resolves what it reads, so call it before binding the output. */
  collect(ioOf: (task: Task) => StageIo): readonly (GpuImage | undefined)[] {
    const {origins, tasks, bound} = this;
    for (let i = 0; i < origins.length; i++) {
      const {task, from} = origins[i];
      const io = ioOf(tasks[task]);
      if (typeof from === 'number') bound[i] = io.images[from];
      // What an effect reads of a scene is how much of it is exact.
      else
        bound[i] = io.input(from)?.image(+(tasks[task].behaviour.inputs[from].format === 'scene'));
    }
    return bound;
  }

  private readsPort(task: number, port: string): boolean {
    const {sources, behaviour} = this.tasks[task];
    const target = sources.get(port)?.storage.signal.target;
    if (!target || (port === 'color' && task > 0)) return false;
    if (port === 'color') return true;
    if (behaviour.inputs[port].format === 'scene' && target.colors.length < 2) return false;
    return !!behaviour.effect?.shader.glsl.includes(`${port}At`);
  }

  private wrap({shader, images = [], imageType = 'sampler2D'}: EffectShader, task: number): string {
    const macros = new Map([['effectMain', `fp_effect${task}`]]);
    let declarations = '';
    for (const [port, {format}] of Object.entries(this.tasks[task].behaviour.inputs)) {
      const reader = READERS[format];
      if (!reader) continue;
      const [type, sampler, read, missing] = reader;
      const image = `fp_${port}Image${task}`;
      const isRead = this.readsPort(task, port);
      if (isRead) declarations += this.declare(sampler, image, task, port);
      declarations += `${type} fp_${port}At${task}(vec2 uv) { return ${isRead ? read(image) : missing}; }\n`;
      macros.set(`${port}At`, `fp_${port}At${task}`);
    }
    images.forEach((image, i) => (declarations += this.declare(imageType, image, task, i)));
    const defines = [...macros].map(([name, value]) => `#define ${name} ${value}\n`);
    const undefines = [...macros.keys()].map((name) => `#undef ${name}\n`);
    return declarations + defines.join('') + shader.source + undefines.join('');
  }

  private declare(sampler: string, image: string, task: number, from: string | number): string {
    this.images.push(image);
    this.origins.push({task, from});
    return `uniform highp ${sampler} ${image};\n`;
  }
}
