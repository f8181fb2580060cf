import type {Material} from '../commands/material';
import {
  MAP_FLOATS,
  textureOf,
  writeMap,
  type MapName,
  type TextureMap
} from '../commands/material-maps';
import {nameOf} from '../commands/options';
import {Texture} from '../commands/texture';
import type {Backend} from './backend';
import {FIRST_MATERIAL_UNIT} from './device';
import type {TextureCache} from './input-binder';
import type {Program} from './program';

const transform = new Float32Array(MAP_FLOATS);

/** Passes a material's maps to one program, which must be in use. Their units follow its textures'. */
export class MapBinder {
  private readonly names: readonly MapName[];
  private readonly firstUnit: number;
  private readonly held: Float32Array;

  constructor(
    private readonly backend: Backend,
    private readonly program: Program,
    {mapNames, textureNames}: Material
  ) {
    this.names = mapNames;
    this.firstUnit = FIRST_MATERIAL_UNIT + textureNames.length;
    this.held = new Float32Array(mapNames.length * MAP_FLOATS);
  }

  assignUnits(): void {
    const {backend, program, firstUnit} = this;
    this.names.forEach((name, i) =>
      backend.gl.uniform1i(program.location(`fp_${name}Map`), firstUnit + i)
    );
  }

  /** Sets the present values. Throws on a wrong one. */
  bind({maps, label}: Material, textures: TextureCache): void {
    const {backend, names, held} = this;
    let isHeld = true;
    for (let i = 0; i < names.length; i++) {
      const map = maps[names[i]];
      const texture = textureOf(map);
      if (!(texture instanceof Texture)) {
        throw new TypeError(
          `${nameOf('Material', label)}: \`maps.${names[i]}\` has lost its texture. Swap a map, or clone the material without it.`
        );
      }
      backend.state.bindTexture(this.firstUnit + i, textures.get(texture).synchronize());
      writeMap(map as Texture | TextureMap, transform, 0);
      for (let at = 0; at < MAP_FLOATS; at++)
        isHeld &&= held[i * MAP_FLOATS + at] === transform[at];
      held.set(transform, i * MAP_FLOATS);
    }
    if (!isHeld) backend.gl.uniform4fv(this.program.location('fp_maps'), held);
  }
}
