import aces from '../../shaders/tone-mapping/aces.glsl';
import agx from '../../shaders/tone-mapping/agx.glsl';
import cineon from '../../shaders/tone-mapping/cineon.glsl';
import filmic from '../../shaders/tone-mapping/filmic.glsl';
import neutral from '../../shaders/tone-mapping/neutral.glsl';
import reinhard from '../../shaders/tone-mapping/reinhard.glsl';
import {checkChoice, checkNumber} from '../commands/options';

const CURVES: Record<Exclude<ToneMapping, FilmicToneMapping>, string> = {
  none: '',
  linear: 'vec3 fp_toneMap(vec3 color) { return min(color, 1.0); }\n',
  reinhard,
  cineon,
  filmic,
  aces,
  agx,
  neutral
};

/** The filmic curve with a shape of your own. */
export interface FilmicToneMapping {
  readonly type: 'filmic';
  /** How much the darks are pressed down. Default 0.2. */
  readonly toe?: number;
  /** How early the lights roll off. Default 0.15. */
  readonly shoulder?: number;
  /** How long the straight part between them is. Default 0.5. */
  readonly slope?: number;
  /** Twice the exposed light that comes out as white. Default 11.2. */
  readonly whitePoint?: number;
}

/** How exposed light becomes a colour that a display can show. */
export type ToneMapping =
  | 'none'
  | 'linear'
  | 'reinhard'
  | 'cineon'
  | 'filmic'
  | 'aces'
  | 'agx'
  | 'neutral'
  | FilmicToneMapping;

const FILMIC = {toe: 0.2, shoulder: 0.15, slope: 0.5, whitePoint: 11.2};

/** Returns what to keep: a name, or a frozen copy of a curve. */
export function checkToneMapping(subject: string, value: ToneMapping): ToneMapping {
  if (typeof value !== 'object' || !value) {
    return checkChoice(subject, value, Object.keys(CURVES) as (keyof typeof CURVES)[]);
  }
  checkChoice(`${subject}.type`, value.type, ['filmic']);
  for (const key of Object.keys(FILMIC) as (keyof typeof FILMIC)[]) {
    checkNumber(`${subject}.${key}`, value[key] ?? FILMIC[key], 0.001, 1000);
  }
  return Object.freeze({...value});
}

/** The GLSL of `vec3 fp_toneMap(vec3)`, or nothing where light is left as it is. */
export function toneMappingSource(value: ToneMapping): string {
  return CURVES[typeof value === 'string' ? value : value.type];
}

/** Writes `frame.toneCurve`. */
export function writeToneCurve(value: ToneMapping, target: Float32Array): void {
  const curve: Omit<FilmicToneMapping, 'type'> = typeof value === 'string' ? FILMIC : value;
  target[0] = curve.toe ?? FILMIC.toe;
  target[1] = curve.shoulder ?? FILMIC.shoulder;
  target[2] = curve.slope ?? FILMIC.slope;
  target[3] = curve.whitePoint ?? FILMIC.whitePoint;
}
