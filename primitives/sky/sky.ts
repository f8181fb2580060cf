import {
  Atmosphere,
  WGS84,
  type Command,
  type DrawCommand,
  type FrameState,
  type Primitive
} from 'farplane';
import aerialPerspective from '../../shaders/sky/aerial-perspective.glsl';
import {checkOptions, checkRange, type OptionKinds} from '../streaming/checks';
import {adaptationStops, saturate, shareInAir} from './adaptation';
import {AirState} from './air-state';
import {withAir} from './constants';
import {Dome} from './dome';
import {GroundFog, resolveFog, type FogOptions} from './ground-fog';
import {Stars} from './stars';
import {createSunDisc, isSunInView} from './sun-disc';
import {tableHeight, Tables} from './tables';

export interface SkyOptions {
  /** Dust and droplets, from 0 to 100: 1 is the clearest mountain air, 20 a humid summer. Default 3. */
  aerosols?: number;
  /** What the air's own light is multiplied by, up to 10. Default 1. */
  brightness?: number;
  /**
   * From 0 to 1: how far the sun's light is brightened from late afternoon on, as by an adapting
   * eye. With 0, light is physical, and dusk needs a lower `scene.exposure.ev100`. Default 1.
   */
  adaptation?: number;
  /** The share of the scene's ambient light that is left at night. Default 0.2. */
  nightLight?: number;
  /** The brightness of the stars, up to 100; 0 leaves them out. Default 1. */
  stars?: number;
  /** Whether the sun's disc is drawn. Default true. */
  sunDisc?: boolean;
  /** It shows on lit materials, and hides what is far from all. Default none. */
  fog?: FogOptions;
  /** Default true. */
  show?: boolean;
}

const OPTIONS: OptionKinds<SkyOptions> = {
  show: 'boolean',
  brightness: 'other',
  aerosols: 'other',
  fog: 'other',
  stars: 'other',
  sunDisc: 'boolean',
  nightLight: 'other',
  adaptation: 'other'
};

/** Kilometres of height and degrees of sun: below the one and above the other, no star shows. */
const STARLESS = {height: 20, sun: 2};

/** Exposed for sunlit snow, the sky is navy. From below, it is raised to the blue that people see. */
const DAY_SKY_BOOST = 2.3;

/** Takes the default night light down to 0.02 lux, a quarter moon's, so that lamps outshine it. */
const METERED_NIGHT_STOPS = 18;

/** From orbit the air is a ring, which has to be gone before the unrolling globe leaves it behind. */
function strengthIn({morph, camera}: FrameState): number {
  const inOrbit = saturate((camera.position.len() - WGS84.equatorialRadius) / 1_000_000);
  return 1 - morph * (1 + 9 * inOrbit);
}

const MAXIMA = {aerosols: 100, brightness: 10, adaptation: 1, nightLight: 1, stars: 100};

/** The Earth's air, the sun and the stars. It colours the light and the distance of all that is lit. */
export class Sky implements Primitive {
  private readonly amounts = {
    aerosols: 3,
    brightness: 1,
    adaptation: 1,
    nightLight: 0.2,
    stars: 1
  };
  private readonly switches = {show: true, sunDisc: true};
  private fogOptions: Readonly<Required<FogOptions>> | undefined;
  private offeredFog: FogOptions | undefined;
  /** That of the scene last drawn in, through which a change asks for a frame. */
  private frameState: FrameState | undefined;

  private readonly state = new AirState();
  private readonly tables = new Tables();
  private readonly groundFog = new GroundFog();
  private readonly dome = new Dome(this.state, this.tables);
  private readonly disc = createSunDisc(this.state, this.tables);
  private starField: Stars | undefined;
  private readonly commands: DrawCommand[] = [];
  private readonly atmosphere = new Atmosphere({
    label: 'sky',
    glsl: withAir(aerialPerspective),
    uniforms: this.state.uniforms,
    textures: {
      air_sunlight: this.tables.sunlight,
      air_skylight: this.tables.skylight,
      air_haze: this.tables.haze
    }
  });

  constructor(options: SkyOptions = {}) {
    checkOptions('Sky', options, OPTIONS);
    for (const name of Object.keys(MAXIMA) as (keyof typeof MAXIMA)[]) {
      this.setAmount(name, options[name] ?? this.amounts[name]);
    }
    this.sunDisc = options.sunDisc ?? true;
    this.fog = options.fog;
    this.show = options.show ?? true;
  }

  /** Dust and droplets in the air, from 0 to 100. */
  get aerosols(): number {
    return this.amounts.aerosols;
  }
  set aerosols(value: number) {
    this.setAmount('aerosols', value);
  }

  /** What the air's own light is multiplied by. */
  get brightness(): number {
    return this.amounts.brightness;
  }
  set brightness(value: number) {
    this.setAmount('brightness', value);
  }

  /** From 0 to 1: how far the sun's light is brightened towards dusk. */
  get adaptation(): number {
    return this.amounts.adaptation;
  }
  set adaptation(value: number) {
    this.setAmount('adaptation', value);
  }

  /** The share of the scene's ambient light that is left at night. */
  get nightLight(): number {
    return this.amounts.nightLight;
  }
  set nightLight(value: number) {
    this.setAmount('nightLight', value);
  }

  /** The brightness of the stars. */
  get stars(): number {
    return this.amounts.stars;
  }
  set stars(value: number) {
    this.setAmount('stars', value);
  }

  /** Whether the sun's disc is drawn. */
  get sunDisc(): boolean {
    return this.switches.sunDisc;
  }
  set sunDisc(value: boolean) {
    this.switches.sunDisc = value;
    this.frameState?.requestRender();
  }

  /** The fog, if any. It is frozen: assign a new one to change it. */
  get fog(): Readonly<Required<FogOptions>> | undefined {
    return this.fogOptions;
  }
  set fog(value: FogOptions | undefined) {
    this.fogOptions = value ? resolveFog(value) : undefined;
    this.frameState?.requestRender();
  }

  /** A hidden sky leaves the scene's light as it is. */
  get show(): boolean {
    return this.switches.show;
  }
  set show(value: boolean) {
    this.switches.show = value;
    this.frameState?.requestRender();
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    const {state, groundFog, fog} = this;
    const strength = strengthIn(frameState);
    this.frameState = frameState;
    if (!this.show || strength <= 0) return undefined;

    frameState.offerAtmosphere(this.atmosphere);
    state.set(frameState.camera.position, frameState.sunDirection);
    groundFog.update(state, fog, strength);
    if (fog) this.offerFog(frameState, fog);
    const brightness = this.brightness * (1 + (DAY_SKY_BOOST - 1) * shareInAir(tableHeight(state)));
    this.tables.update(state, this.aerosols, brightness);

    const sunDegrees = ((Math.asin(state.sunSine) + state.dip) * 180) / Math.PI;
    const {air_gain, air_aerosols, air_brightness, air_adaptation, air_nightLight, air_strength} =
      state.uniforms;
    // A scene that meters its light has an eye of its own.
    const {automatic} = frameState.exposure;
    const adaptation = automatic ? 0 : this.adaptation;
    const nightStops = automatic ? METERED_NIGHT_STOPS * shareInAir(state.height) : 0;
    air_gain.value[0] = 2 ** (adaptation * adaptationStops(sunDegrees, state.height));
    air_aerosols.value[0] = this.aerosols;
    air_brightness.value[0] = brightness;
    air_adaptation.value[0] = adaptation;
    air_nightLight.value[0] = this.nightLight / 2 ** nightStops;
    air_strength.value[0] = strength;
    // Parallel rays all see one point of the sky.
    if (frameState.camera.orthographicHeight !== undefined) return undefined;
    return this.backdrops(frameState, sunDegrees);
  }

  private offerFog(frameState: FrameState, fog: FogOptions): void {
    frameState.offerFog(this.groundFog);
    if (!frameState.passes.color) return;
    // Primitives that updated earlier went by the old fog, and need a frame with the new one.
    if (fog !== this.offeredFog) frameState.waitFor(Promise.resolve());
    this.offeredFog = fog;
  }

  private backdrops(frameState: FrameState, sunDegrees: number): readonly Command[] {
    const {commands, dome, state} = this;
    let count = 0;
    dome.update(this.fog ? this.groundFog.far : Infinity);
    commands[count++] = dome.command;
    if (this.stars > 0 && (state.height > STARLESS.height || sunDegrees < STARLESS.sun)) {
      this.starField ??= new Stars(state, this.tables, dome.band);
      this.starField.update(frameState.date, this.stars);
      commands[count++] = this.starField.command;
    }
    const maySeeSun = frameState.passes.cubeMap || isSunInView(frameState);
    if (this.sunDisc && maySeeSun) commands[count++] = this.disc;
    commands.length = count;
    return commands;
  }

  private setAmount(name: keyof typeof MAXIMA, value: number): void {
    this.amounts[name] = checkRange(`Sky: \`${name}\``, value, 0, MAXIMA[name]);
    this.frameState?.requestRender();
  }
}
