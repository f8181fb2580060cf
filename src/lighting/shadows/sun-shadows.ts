import type {Numbers} from '../../commands/numbers';
import {EARTH, type Chart} from '../../geo/chart';
import {DEGREE} from '../../geo/coordinates';
import {WGS84} from '../../geo/wgs84';
import type {VisibleSet} from '../../visibility/visible-set';
import type {Sun} from '../sun';
import type {AtlasLayout} from './atlas-layout';
import {CascadeSplits, shadowDistanceAt} from './cascade-splits';
import {Cascades} from './cascades';
import {ReceiverRange} from './receiver-range';
import {ShadowSource} from './shadow-source';

/** What the sun's shadows need to know of the land. */
export interface Land {
  /** Set where an opaque planet is drawn. */
  readonly minimumHeight: number | undefined;
  readonly ground: {heightAt(longitude: number, latitude: number): number} | undefined;
}

/** A camera that is deeper than this is in a scene of its own, and not on the Earth. */
const DEEPEST = -20_000;
/** Radians by which the horizon dips from the highest summits. */
const SUMMIT_DIP = 0.055;

const place = new Float64Array(3);

/** The sun's maps: how many a view needs, and where they lie. */
export class SunShadows extends ShadowSource {
  readonly cascades = new Cascades();
  private readonly range = new ReceiverRange();
  private readonly splits = new CascadeSplits();
  private chart: Chart | undefined;

  constructor(private readonly sun: Sun) {
    super(sun.shadow);
  }

  /** Fits maps of a size to what a camera sees. */
  fit(visible: VisibleSet, land: Land, size: number, layout: AtlasLayout): void {
    const {sun, range, splits, cascades} = this;
    const {view} = visible;
    const {chart} = visible.items.list;
    this.isAimed = !this.isFrozen(size) || chart !== this.chart;
    this.chart = chart;
    if (!this.isAimed) return;

    EARTH.writePlace(view.eye, place);
    const isOnEarth = place[2] > DEEPEST;
    const altitude = isOnEarth ? place[2] - (land.ground?.heightAt(place[0], place[1]) || 0) : 0;
    range.measure(visible, Math.max(altitude, 0));
    const height = view.orthographic ? 2 * view.halfHeight : Math.max(altitude, range.near);
    const {distance, cascades: most} = sun.shadow;
    const reach = distance === 'auto' ? shadowDistanceAt(height) : distance;
    splits.fit(view, range, reach, most);

    const toSun = sun.direction;
    const aside = view.orthographic ? view.halfWidth + view.halfHeight : 0;
    const dip = chart ? 0 : SUMMIT_DIP + (reach + aside) / WGS84.polarRadius;
    const isNight =
      land.minimumHeight !== undefined && elevationOf(toSun) < -dip - dipAt(chart ? 0 : place[2]);
    this.resize(isNight || sun.illuminance === 0 ? 0 : splits.count, size, layout);
    cascades.follow(toSun, chart);
    cascades.aim(this.maps, view, splits, reach);
  }
}

/** Radians above the level at `place`. */
function elevationOf(toSun: Numbers): number {
  const longitude = place[0] * DEGREE;
  const latitude = place[1] * DEGREE;
  const outwards = Math.cos(longitude) * toSun[0] + Math.sin(longitude) * toSun[1];
  return Math.asin(Math.cos(latitude) * outwards + Math.sin(latitude) * toSun[2]);
}

function dipAt(height: number): number {
  return Math.acos(WGS84.polarRadius / (WGS84.polarRadius + Math.max(height, 0)));
}
