export type NumberArray =
  Float32Array | Uint32Array | Int32Array | Uint16Array | Int16Array | Uint8Array | Int8Array;

/** What each decoder is given, and what it gives back. */
export interface Jobs {
  draco: {
    /** `attributes` holds the unique id in the stream of each one that is wanted. */
    input: {bytes: Uint8Array; attributes: Record<string, number>};
    output: {
      count: number;
      /** Triangles. A point cloud has none. */
      indices?: Uint32Array;
      attributes: Record<string, {data: NumberArray; size: number}>;
    };
  };
  meshopt: {
    input: {bytes: Uint8Array; count: number; byteStride: number; mode: string; filter?: string};
    output: Uint8Array;
  };
  basis: {
    input: {bytes: Uint8Array};
    /** Four bytes a texel. */
    output: {data: Uint8Array; width: number; height: number};
  };
  tangents: {
    input: {
      positions: Float32Array;
      normals: Float32Array;
      uvs: Float32Array;
      indices: Uint32Array;
    };
    /** A vertex whose corners differ is split: `sources` has the given vertex for each new one. */
    output: {tangents: Float32Array; indices: Uint32Array; sources: Uint32Array};
  };
}

export type DecoderName = keyof Jobs;

export type Decoder<Name extends DecoderName> = (
  input: Jobs[Name]['input']
) => Jobs[Name]['output'];

/** What the module of each decoder exports as `start`. */
export type StartDecoder<Input, Output> = (
  wasm: Uint8Array<ArrayBuffer>
) => Promise<(input: Input) => Output>;

/** A worker's answer to its start, and then to each job. */
export type Reply = {output: unknown} | {failure: string};
