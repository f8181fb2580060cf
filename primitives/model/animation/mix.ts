import {sample, type Channel, type Clip} from './clip';

/** A clip at one moment, and how much it counts. */
export interface Track {
  readonly clip: Clip;
  readonly time: number;
  readonly weight: number;
}

let sampled = /* @__PURE__ */ new Float64Array(4);
/** For the first value of each channel, the weight that has gone into it. */
let totals = /* @__PURE__ */ new Float64Array(0);

/** Moves a channel's values by a share of the way to those that start at `from`. */
function blend(
  values: Float64Array,
  {at, size, isRotation}: Channel,
  target: Float64Array,
  from: number,
  share: number
): void {
  let cosine = 0;
  if (isRotation) for (let i = 0; i < 4; i++) cosine += values[at + i] * target[from + i];
  const gain = cosine < 0 ? -share : share;
  for (let i = 0; i < size; i++) {
    values[at + i] = (1 - share) * values[at + i] + gain * target[from + i];
  }
}

/**
 * Writes the weighted mean of the tracks. Where their weights add up to less than 1, the rest
 * pose makes up the difference.
 */
export function mix(tracks: readonly Track[], rest: Float64Array, values: Float64Array): void {
  values.set(rest);
  if (totals.length < rest.length) totals = new Float64Array(rest.length);
  for (const {clip, time, weight} of tracks) {
    if (weight === 0) continue;
    for (const channel of clip.channels) {
      if (sampled.length < channel.size) sampled = new Float64Array(channel.size);
      sample(channel, time, sampled);
      totals[channel.at] += weight;
      blend(values, channel, sampled, 0, weight / totals[channel.at]);
    }
  }
  for (const {clip} of tracks) {
    for (const channel of clip.channels) {
      const total = totals[channel.at];
      if (total > 0 && total < 1) blend(values, channel, rest, channel.at, 1 - total);
      totals[channel.at] = 0;
    }
  }
}
