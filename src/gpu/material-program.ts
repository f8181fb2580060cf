import {writeLinearColor} from '../commands/color';
import type {Material} from '../commands/material';
import type {ShaderFunction} from '../commands/shader-inputs';
import type {Backend} from './backend';
import type {Caches} from './caches';
import {ENGINE_SAMPLERS, FIRST_ATMOSPHERE_UNIT, FIRST_MATERIAL_UNIT} from './device';
import {InputBinder, type TextureCache} from './input-binder';
import {MapBinder} from './map-binder';
import {Program} from './program';
import {describeFunctionFailure, describeShaderFailure} from './shader-error';
import type {ShaderPass} from './shader-pass';
import {composeShaders} from './shader-source';
import type {Shading} from './shading';
import type {VertexLayout} from './vertex-layout';

const factors = new Float32Array(12);

/** The program of one pass, for all materials that have the same shader text. */
export class MaterialProgram extends Program {
  bases: WebGLUniformLocation | null = null;
  space: WebGLUniformLocation | null = null;
  anchorCell: WebGLUniformLocation | null = null;
  private readonly inputs: InputBinder;
  private readonly maps: MapBinder | undefined;
  private readonly atmosphereInputs: InputBinder | undefined;
  private readonly heldFactors = new Float32Array(factors.length);
  private readonly heldDraw = new Int32Array(4);
  private readonly failures = new WeakMap<Material | ShaderFunction, Error>();

  /** `atmosphere` may be swapped for another with the same source. */
  constructor(
    backend: Backend,
    material: Material,
    layout: VertexLayout,
    pass: ShaderPass,
    shading: Shading,
    public atmosphere?: ShaderFunction
  ) {
    const {vertex, fragment} = composeShaders(material, layout, pass, shading, !!backend.multiDraw);
    super(backend, vertex, fragment);
    this.inputs = new InputBinder(backend, this, 'Material', FIRST_MATERIAL_UNIT, material);
    this.maps = material.mapNames.length > 0 ? new MapBinder(backend, this, material) : undefined;
    this.atmosphereInputs =
      atmosphere && new InputBinder(backend, this, 'Atmosphere', FIRST_ATMOSPHERE_UNIT, atmosphere);
  }

  /** Why it does not compile, where the material alone does. */
  failureOfAtmosphere(atmosphere: ShaderFunction): Error {
    const failure =
      this.failures.get(atmosphere) ?? new Error(describeFunctionFailure(atmosphere, this.log));
    this.failures.set(atmosphere, failure);
    return failure;
  }

  /** Why it does not compile, in the words of one material. */
  failureOf(material: Material): Error {
    const failure =
      this.failures.get(material) ?? new Error(describeShaderFailure(material, this.log));
    this.failures.set(material, failure);
    return failure;
  }

  /** Sets a material's present values. The program must be in use. Throws on a wrong value. */
  setMaterial(material: Material, {textures, cubes}: Caches): void {
    const {gl} = this.backend;
    writeLinearColor(material.color, factors, 0);
    writeLinearColor(material.emissive, factors, 4);
    const {emissiveStrength, emissiveLuminance} = material;
    for (let i = 4; i < 7; i++) factors[i] *= emissiveStrength * (emissiveLuminance ?? 1);
    factors[7] = material.alphaCutoff;
    factors[8] = material.metallic;
    factors[9] = material.roughness;
    factors[10] = emissiveLuminance === undefined ? 0 : 1;
    let isHeld = true;
    for (let i = 0; i < factors.length; i++) isHeld &&= factors[i] === this.heldFactors[i];
    if (!isHeld) {
      this.heldFactors.set(factors);
      gl.uniform4fv(this.location('fp_material'), factors);
    }

    this.inputs.bind(material, textures);
    this.maps?.bind(material, textures);
    const {environment} = material;
    if (!environment || !this.location('fp_ownVectors')) return;
    const cube = cubes.get(environment);
    this.backend.demands.note(environment);
    this.backend.state.bindTexture(ENGINE_SAMPLERS.fp_ownEnvironment, cube.image('filtered'), true);
    gl.uniform4fv(this.location('fp_ownVectors'), cube.vectors);
  }

  /** Sets `fp_draw`, which most draws share with the one before. The program must be in use. */
  setDraw(copies: number, end: number, firstId: number, flags: number): void {
    const held = this.heldDraw;
    if (held[0] === copies && held[1] === end && held[2] === firstId && held[3] === flags) return;
    held[0] = copies;
    held[1] = end;
    held[2] = firstId;
    held[3] = flags;
    this.backend.gl.uniform4i(this.location('fp_draw'), copies, end, firstId, flags);
  }

  /** Sets the values of the atmosphere that it is composed with, if any. */
  setAtmosphere(textures: TextureCache): void {
    if (this.atmosphere) this.atmosphereInputs?.bind(this.atmosphere, textures);
  }

  protected override onLinked(): void {
    this.connectEngine();
    this.inputs.assignUnits();
    this.maps?.assignUnits();
    this.atmosphereInputs?.assignUnits();
    this.bases = this.location('fp_bases');
    this.space = this.location('fp_space');
    this.anchorCell = this.location('fp_anchorCell');
  }
}
