import type {WEBGLBuffer} from '@luma.gl/webgl';
import type {Backend} from './backend';
import {ENGINE_BLOCKS} from './device';
import {Buffer} from './generated/luma';
import type {Cached} from './resource-cache';

/** Size and alignment, in floats. std140 packs a float into the gap after each vec3. */
const SHAPES = {float: [1, 1], vec2: [2, 2], vec3: [3, 4], vec4: [4, 4], mat4: [16, 4]} as const;

/** A type, or an array of vectors or matrices with its length. */
type Field = keyof typeof SHAPES | readonly ['vec4' | 'mat4', number];

/** The one definition of a uniform block, from which its GLSL and its memory both follow. */
export interface BlockLayout<Name extends string> {
  readonly block: keyof typeof ENGINE_BLOCKS;
  /** What shaders call it. */
  readonly instance: string;
  readonly fields: Readonly<Record<Name, Field>>;
}

export function blockSource({block, instance, fields}: BlockLayout<string>): string {
  const lines = Object.entries(fields).map(([name, field]) =>
    typeof field === 'string' ? `${field} ${name};` : `${field[0]} ${name}[${field[1]}];`
  );
  return `layout(std140) uniform ${block} {${lines.join('')}} ${instance};\n`;
}

/** A block's values, and their copy on the GPU, which every program sees. It starts as zeros. */
export class UniformBlock<Name extends string> implements Cached {
  lastUsed = 0;
  /** A view of each field, over one array. */
  readonly values: Record<Name, Float32Array>;
  private readonly all: Float32Array;
  private readonly buffer: WEBGLBuffer;

  constructor({gl, device}: Backend, {block, fields}: BlockLayout<Name>) {
    let length = 0;
    const ranges = Object.entries<Field>(fields).map(([name, field]) => {
      const [type, count] = typeof field === 'string' ? [field, 1] : field;
      const [size, alignment] = SHAPES[type];
      const start = Math.ceil(length / alignment) * alignment;
      length = start + size * count;
      return {name, start, end: length};
    });
    this.all = new Float32Array(Math.ceil(length / 4) * 4);
    const views = ranges.map(({name, start, end}) => [name, this.all.subarray(start, end)]);
    this.values = Object.fromEntries(views) as Record<Name, Float32Array>;
    this.buffer = device.createBuffer({usage: Buffer.UNIFORM, byteLength: this.all.byteLength});
    gl.bindBufferBase(gl.UNIFORM_BUFFER, ENGINE_BLOCKS[block], this.buffer.handle);
  }

  upload(): void {
    this.buffer.write(this.all);
  }

  destroy(): void {
    this.buffer.destroy();
  }
}
