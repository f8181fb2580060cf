import type {Geometry} from '../commands/geometry';
import type {AttributeArray} from '../commands/vertex-attribute';

/** Fixed, so that one vertex array serves every program. Custom attributes follow. */
export const LOCATIONS: Record<string, number> = {positions: 0, normals: 1, uvs: 2, colors: 3};
export const PART_LOCATION = 4;

export interface LayoutAttribute {
  readonly name: string;
  readonly location: number;
  readonly size: number;
  readonly type: 'FLOAT' | 'UNSIGNED_BYTE' | 'BYTE' | 'UNSIGNED_SHORT' | 'SHORT';
  readonly normalized: boolean;
  readonly stride: number;
}

/** The form of a geometry's vertices. Geometries with the same one can share buffers. */
export interface VertexLayout {
  readonly attributes: readonly LayoutAttribute[];
  /** What both shaders are told of it. */
  readonly defines: string;
  readonly declarations: string;
  /** The same for layouts that make the same shaders. */
  readonly signature: number;
  /** Whether its positions are places on the map. */
  readonly isOnMap: boolean;
}

function typeOf(data: AttributeArray): LayoutAttribute['type'] {
  if (data instanceof Float32Array) return 'FLOAT';
  if (data instanceof Uint8Array) return 'UNSIGNED_BYTE';
  if (data instanceof Int8Array) return 'BYTE';
  return data instanceof Uint16Array ? 'UNSIGNED_SHORT' : 'SHORT';
}

/** Gives geometries of the same form the same layout object. */
export class VertexLayouts {
  private readonly byGeometry = new WeakMap<Geometry, VertexLayout>();
  private readonly byForm = new Map<string, VertexLayout>();
  private readonly signatures = new Map<string, number>();

  of(geometry: Geometry): VertexLayout {
    let layout = this.byGeometry.get(geometry);
    if (!layout) this.byGeometry.set(geometry, (layout = this.intern(geometry)));
    return layout;
  }

  private intern(geometry: Geometry): VertexLayout {
    let nextLocation = PART_LOCATION + 1;
    const attributes = Object.keys(geometry.attributes)
      .sort()
      .map((name) => {
        const {data, size, normalized} = geometry.attributes[name];
        const location = Object.hasOwn(LOCATIONS, name) ? LOCATIONS[name] : nextLocation++;
        const stride = size * data.BYTES_PER_ELEMENT;
        return {name, location, size, type: typeOf(data), normalized, stride};
      });
    const isOnMap = geometry.mapOrigin !== undefined;
    const form = geometry.topology + JSON.stringify([attributes, isOnMap]);
    const known = this.byForm.get(form);
    if (known) return known;

    const defines =
      (isOnMap ? '#define ON_MAP\n' : '') +
      (geometry.attributes.normals ? '#define FP_HAS_NORMALS\n' : '') +
      (geometry.attributes.uvs2 ? '#define FP_HAS_UVS2\n' : '') +
      (geometry.attributes.tangents ? '#define FP_HAS_TANGENTS\n' : '') +
      (geometry.attributes.colors ? '#define FP_HAS_COLORS\n' : '');
    const declarations = attributes
      .filter(({location}) => location > PART_LOCATION)
      .map(({name, location, size}) => {
        return `layout(location = ${location}) in ${size > 1 ? `vec${size}` : 'float'} ${name};\n`;
      })
      .join('');
    const signature = this.signatures.get(defines + declarations) ?? this.signatures.size;
    this.signatures.set(defines + declarations, signature);
    const layout = {attributes, defines, declarations, signature, isOnMap};
    this.byForm.set(form, layout);
    return layout;
  }
}
