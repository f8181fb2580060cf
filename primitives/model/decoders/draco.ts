import type {Attribute, Decoder as Reader, DecoderModule, Mesh, PointCloud} from 'draco3d';
import startModule from './generated/draco-glue';
import type {Decoder, NumberArray} from './jobs';

type ArrayType = (new (buffer: ArrayBuffer) => NumberArray) & {BYTES_PER_ELEMENT: number};

/** Has the decoder write into its own memory, and copies the result out. */
function copyOut(
  draco: DecoderModule,
  byteLength: number,
  write: (pointer: number) => unknown
): ArrayBuffer {
  const pointer = draco._malloc(byteLength);
  if (byteLength > 0 && !pointer) throw new Error('it does not fit into memory');
  if (write(pointer) === false) throw new Error('an attribute cannot be read');
  const {buffer} = draco.HEAPU8.slice(pointer, pointer + byteLength);
  draco._free(pointer);
  return buffer;
}

function readAttribute(
  draco: DecoderModule,
  reader: Reader,
  cloud: PointCloud,
  id: number
): {data: NumberArray; size: number} {
  const attribute = reader.GetAttributeByUniqueId(cloud, id) as Attribute & {
    ptr: number;
    data_type(): unknown;
  };
  if (!attribute.ptr) throw new Error(`it has no attribute ${id}`);
  const types = [
    [draco.DT_FLOAT32, Float32Array],
    [draco.DT_INT8, Int8Array],
    [draco.DT_UINT8, Uint8Array],
    [draco.DT_INT16, Int16Array],
    [draco.DT_UINT16, Uint16Array],
    [draco.DT_INT32, Int32Array],
    [draco.DT_UINT32, Uint32Array]
  ] as const;
  const [type, Type]: readonly [DecoderModule['DT_INT8'], ArrayType] =
    types.find(([candidate]) => candidate === attribute.data_type()) ?? types[0];
  const size = attribute.num_components();
  const byteLength = cloud.num_points() * size * Type.BYTES_PER_ELEMENT;
  const buffer = copyOut(draco, byteLength, (pointer) =>
    reader.GetAttributeDataArrayForAllPoints(cloud, attribute, type, byteLength, pointer)
  );
  return {data: new Type(buffer), size};
}

function readTriangles(draco: DecoderModule, reader: Reader, mesh: Mesh): Uint32Array {
  const byteLength = mesh.num_faces() * 12;
  return new Uint32Array(
    copyOut(draco, byteLength, (to) => reader.GetTrianglesUInt32Array(mesh, byteLength, to))
  );
}

export async function start(wasmBinary: Uint8Array): Promise<Decoder<'draco'>> {
  const draco = (await startModule({wasmBinary})) as DecoderModule;
  return ({bytes, attributes}) => {
    const reader = new draco.Decoder();
    const buffer = new draco.DecoderBuffer();
    buffer.Init(new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length), bytes.length);
    // The header is "DRACO", two bytes of version, and 1 for a mesh or 0 for a point cloud.
    const mesh = bytes[7] === 1 ? new draco.Mesh() : undefined;
    const cloud = mesh ?? new draco.PointCloud();
    const status = mesh
      ? reader.DecodeBufferToMesh(buffer, mesh)
      : reader.DecodeBufferToPointCloud(buffer, cloud);
    if (!status.ok()) throw new Error(status.error_msg());
    const output = {
      count: cloud.num_points(),
      indices: mesh && readTriangles(draco, reader, mesh),
      attributes: Object.fromEntries(
        Object.entries(attributes).map(([name, id]) => [
          name,
          readAttribute(draco, reader, cloud, id)
        ])
      )
    };
    for (const object of [cloud, buffer, reader]) draco.destroy(object);
    return output;
  };
}
