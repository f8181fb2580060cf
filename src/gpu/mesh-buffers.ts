import type {WEBGLBuffer} from '@luma.gl/webgl';
import type {Geometry, GeometryChange, Topology} from '../commands/geometry';
import type {Backend} from './backend';
import {Buffer} from './generated/luma';
import {PART_LOCATION, type VertexLayout} from './vertex-layout';

const MODES = {
  'triangle-list': 'TRIANGLES',
  'triangle-strip': 'TRIANGLE_STRIP',
  'line-list': 'LINES',
  'line-strip': 'LINE_STRIP',
  'point-list': 'POINTS'
} as const satisfies Record<Topology, string>;

/** The most that 16-bit indices reach, as 65,535 itself ends a strip. */
export const MAX_SHORT_VERTICES = 0xffff;

export interface Capacity {
  vertices: number;
  indices: number;
  /** Whether it holds several parts, and so tells each vertex which is its own. */
  parts: boolean;
}

/** Vertex and index buffers that hold one geometry, several, or many copies of one. */
export class MeshBuffers {
  readonly vertexArray: WebGLVertexArrayObject;
  readonly mode: number;
  readonly indexType: number;
  readonly indexBytes: number;
  partCount = 0;
  vertexCount = 0;
  indexCount = 0;
  private readonly buffers = new Map<string, WEBGLBuffer>();

  constructor(
    private readonly backend: Backend,
    readonly layout: VertexLayout,
    topology: Topology,
    readonly capacity: Capacity
  ) {
    const {gl, state} = backend;
    this.mode = gl[MODES[topology]];
    this.indexBytes = capacity.vertices > MAX_SHORT_VERTICES ? 4 : 2;
    this.indexType = this.indexBytes === 4 ? gl.UNSIGNED_INT : gl.UNSIGNED_SHORT;
    this.vertexArray = gl.createVertexArray();
    state.bindVertexArray(this.vertexArray);
    const indices = this.allocate('indices', Buffer.INDEX, capacity.indices * this.indexBytes);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices);

    const part = {name: 'fp_part', location: PART_LOCATION, size: 1, stride: 4};
    const attributes = capacity.parts
      ? [...layout.attributes, {...part, type: 'FLOAT' as const, normalized: false}]
      : layout.attributes;
    for (const {name, location, size, type, normalized, stride} of attributes) {
      gl.bindBuffer(
        gl.ARRAY_BUFFER,
        this.allocate(name, Buffer.VERTEX, capacity.vertices * stride)
      );
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl[type], normalized, 0, 0);
    }
  }

  hasRoomFor({vertexCount, indexCount}: Geometry): boolean {
    return (
      this.vertexCount + vertexCount <= this.capacity.vertices &&
      this.indexCount + indexCount <= this.capacity.indices
    );
  }

  /** Adds copies of a geometry, each as a part of its own. */
  append(geometry: Geometry, copies = 1): void {
    const {vertexCount, indexCount} = geometry;
    for (const {name, stride} of this.layout.attributes) {
      const {data} = geometry.attributes[name];
      this.write(name, copies === 1 ? data : repeat(data, copies), this.vertexCount * stride);
    }
    if (this.capacity.parts) {
      const parts = new Float32Array(vertexCount * copies);
      for (let i = 0; i < parts.length; i++)
        parts[i] = this.partCount + Math.floor(i / vertexCount);
      this.write('fp_part', parts, this.vertexCount * 4);
    }
    const indices = this.createIndices(indexCount * copies);
    for (let copy = 0; copy < copies; copy++) {
      const firstVertex = this.vertexCount + copy * vertexCount;
      for (let i = 0; i < indexCount; i++) {
        indices[copy * indexCount + i] = firstVertex + (geometry.indices ? geometry.indices[i] : i);
      }
    }
    this.write('indices', indices, this.indexCount * this.indexBytes);
    this.partCount += copies;
    this.vertexCount += vertexCount * copies;
    this.indexCount += indexCount * copies;
  }

  /** Uploads a change to the only geometry that these buffers hold. */
  update(geometry: Geometry, {name, start, end}: GeometryChange): void {
    if (name === 'indices') {
      const indices = this.createIndices(end - start);
      indices.set(geometry.indices?.subarray(start, end) ?? []);
      this.write(name, indices, start * this.indexBytes);
    } else if (this.buffers.has(name)) {
      // Map positions are not among them: they lie in the buffers of the geometry's twin.
      const {data} = geometry.attributes[name];
      this.write(name, data.subarray(start, end), start * data.BYTES_PER_ELEMENT);
    }
  }

  destroy(): void {
    this.backend.state.bindVertexArray(null);
    this.backend.gl.deleteVertexArray(this.vertexArray);
    for (const buffer of this.buffers.values()) buffer.destroy();
  }

  private createIndices(length: number): Uint16Array | Uint32Array {
    return this.indexBytes === 4 ? new Uint32Array(length) : new Uint16Array(length);
  }

  private allocate(name: string, usage: number, byteLength: number): WebGLBuffer {
    const indexType =
      usage !== Buffer.INDEX ? undefined : this.indexBytes > 2 ? 'uint32' : 'uint16';
    const buffer = this.backend.device.createBuffer({usage, byteLength, indexType});
    this.buffers.set(name, buffer);
    return buffer.handle;
  }

  private write(name: string, data: ArrayBufferView, byteOffset: number): void {
    this.buffers.get(name)?.write(data, byteOffset);
    this.backend.counters.uploadedBytes += data.byteLength;
  }
}

function repeat(data: ArrayBufferView, copies: number): Uint8Array {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const repeated = new Uint8Array(bytes.length * copies);
  for (let copy = 0; copy < copies; copy++) repeated.set(bytes, copy * bytes.length);
  return repeated;
}
