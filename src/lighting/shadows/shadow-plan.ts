import type {Sun} from '../sun';
import {AtlasLayout} from './atlas-layout';
import {LampShadows, type Lamp} from './lamp-shadows';
import {MAP_SIZES} from './shadow-settings';
import type {ShadowSource} from './shadow-source';
import {SunShadows, type SunRequest} from './sun-shadows';

/** As many as fit the uniform block that WebGL2 promises, with room to spare. */
export const MAX_MAPS = 128;

/** What decides which shadows a frame has. */
export interface ShadowRequest extends SunRequest {
  /** The lights that want one, beside the sun. */
  readonly lamps: Iterable<Lamp>;
  /** The most texels that the atlas may have: a power of two. */
  readonly capacity: number;
}

/** Shares one atlas among the lights: the sun first, then lamps by their importance. */
export class ShadowPlan {
  readonly layout = new AtlasLayout();
  readonly sun: SunShadows;
  readonly lamps = new Map<Lamp, LampShadows>();
  /** Those that have maps, from the sun on. A lamp keeps its turn, and so mostly its slot. */
  readonly sources: ShadowSource[] = [];
  private readonly ranked: LampShadows[] = [];
  private count = 0;

  constructor(private readonly sunLight: Sun) {
    this.sun = new SunShadows(sunLight);
  }

  /** Gives each light that gets a shadow its maps, aimed and placed. */
  update(request: ShadowRequest): void {
    const {layout, sun, sunLight, sources} = this;
    const {capacity} = request;
    if (layout.area > capacity) layout.reset(0);
    this.rank(request);
    const {mapSize, cascades} = sunLight.shadow;
    const size = sizeWithin(this.lamps.size > 0 ? capacity / 2 : capacity, cascades, mapSize);
    if (sunLight.castShadow) sun.fit(request, size, layout);
    else sun.resize(0, 0, layout);

    const area = this.admitLamps(request, sun.maps.length * size ** 2);
    if (area > layout.area) layout.reset(2 ** Math.ceil(Math.log2(area)));
    sources.length = 0;
    if (sun.maps.length > 0) sources.push(sun);
    for (const lamp of this.lamps.values()) if (lamp.maps.length > 0) sources.push(lamp);
    layout.place(sources.flatMap(({maps}) => maps));
  }

  private rank({lamps, visible, hasOtherCameras}: ShadowRequest): void {
    const {ranked, layout} = this;
    const plan = ++this.count;
    for (const lamp of lamps) {
      let shadows = this.lamps.get(lamp);
      if (!shadows) this.lamps.set(lamp, (shadows = new LampShadows(lamp)));
      shadows.lastPlan = plan;
    }
    ranked.length = 0;
    for (const shadows of this.lamps.values()) {
      if (shadows.lastPlan === plan) shadows.weigh(visible.view, visible.items.list.chart);
      else this.lamps.delete(shadows.lamp);
      const isKept = shadows.isInView || hasOtherCameras || shadows.maps.length > 0;
      if (shadows.lastPlan === plan && isKept && shadows.importance > 0) ranked.push(shadows);
      else shadows.resize(0, 0, layout);
    }
    ranked.sort((a, b) => +b.isInView - +a.isInView || b.importance - a.importance);
  }

  /** Returns the texels in use. A lamp out of view keeps its maps only while there is room anyway. */
  private admitLamps({capacity, hasOtherCameras}: ShadowRequest, area: number): number {
    const {layout} = this;
    let mapCount = this.sun.maps.length;
    let isFull = false;
    for (const lamp of this.ranked) {
      const {faceCount} = lamp;
      const size = sizeWithin(capacity / 2, faceCount, lamp.settings.mapSize);
      const isNeeded = lamp.isInView || hasOtherCameras;
      const grown = area + faceCount * size ** 2;
      isFull ||= grown > (isNeeded ? capacity : layout.area) || mapCount + faceCount > MAX_MAPS;
      const isUnchanged = lamp.maps.length === faceCount && lamp.maps[0].size === size;
      if (!isUnchanged || isFull) lamp.resize(0, 0, layout);
      lamp.isAimed = false;
      if (isFull || !(isNeeded || isUnchanged)) continue;
      lamp.resize(faceCount, size, layout);
      if (isNeeded) lamp.aim();
      area = grown;
      mapCount += faceCount;
    }
    return area;
  }
}

/** The wanted size, halved until so many maps fit an area. */
function sizeWithin(area: number, count: number, size: number): number {
  while (size > MAP_SIZES[0] && count * size ** 2 > area) size /= 2;
  return size;
}
