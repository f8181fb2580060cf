/** The picture is sampled on a grid of this many points a side. */
export const GRID = 64;
export const BINS = 64;
/** The bins are half a stop wide, and span this many stops either side of white. */
const RANGE = 16;
/** Below this, a half float holds nothing: black, or light that is far too dim for this exposure. */
const BLACK = -25;
const MIDDLE_GREY = Math.log2(0.18);

/** How a picture is metered. */
export interface Metering {
  /** The log mean of all, or of those between two percentiles. Default `'histogram'`. */
  method: 'histogram' | 'average';
  /** Default 50: among lamps at night, the darker half tells nothing of what there is to see. */
  lowPercentile: number;
  /** Default 90. */
  highPercentile: number;
  /** From 0, where all of the picture counts alike, to 1, where its edges do not. Default 0.5. */
  centerWeight: number;
}

/** Turns samples of a picture into the stops by which it is too bright. */
export class LightMeter {
  /** The share of the picture in each bin, from dark to bright. */
  readonly histogram = new Float32Array(BINS);
  /** The weighted sum of each bin's logarithms, so that the bins' width costs no precision. */
  private readonly sums = new Float64Array(BINS);

  /** `words` are those of meter.glsl. Returns undefined where nothing in the picture is lit. */
  read(words: Uint32Array, settings: Metering): number | undefined {
    const {histogram, sums} = this;
    histogram.fill(0);
    sums.fill(0);
    let total = 0;
    let hasBlack = false;
    for (let i = 0; i < words.length; i++) {
      const stops = ((words[i] & 0xffff) / 0xffff - 0.5) * 64;
      const weight = ((words[i] >>> 16) / 0xffff) * weightOf(i, settings.centerWeight);
      hasBlack ||= stops < BLACK && weight > 0;
      if (stops < BLACK) continue;
      // A sample is shared between two bins, or the result would jump as an even wall changes bins.
      const place = Math.min(Math.max(((stops + RANGE) * BINS) / (2 * RANGE) - 0.5, 0), BINS - 1);
      const bin = Math.min(Math.floor(place), BINS - 2);
      this.count(bin, stops, weight * (bin + 1 - place));
      this.count(bin + 1, stops, weight * (place - bin));
      total += weight;
    }
    // Black tells nothing of how much light there is, unless it is all there is.
    if (total === 0) return hasBlack ? -RANGE : undefined;

    const isWhole = settings.method === 'average';
    const low = isWhole ? 0 : (total * settings.lowPercentile) / 100;
    const high = isWhole ? total : (total * settings.highPercentile) / 100;
    let sum = 0;
    for (let bin = 0, below = 0; bin < BINS; bin++) {
      const weight = histogram[bin];
      const inside = Math.min(below + weight, high) - Math.max(below, low);
      if (inside > 0) sum += (sums[bin] / weight) * inside;
      below += weight;
      histogram[bin] /= total;
    }
    return sum / (high - low) - MIDDLE_GREY;
  }

  private count(bin: number, stops: number, weight: number): void {
    this.histogram[bin] += weight;
    this.sums[bin] += weight * stops;
  }
}

function weightOf(index: number, centerWeight: number): number {
  const texel = index >> 2;
  const x = ((2 * (texel % (GRID / 2)) + (index & 1) + 0.5) / GRID) * 2 - 1;
  const y = ((2 * Math.floor(texel / (GRID / 2)) + ((index >> 1) & 1) + 0.5) / GRID) * 2 - 1;
  const bell = Math.max(0, 1 - x * x - y * y) ** 2;
  return 1 - centerWeight + centerWeight * bell;
}
