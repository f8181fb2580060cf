import type {Numbers} from '../../commands/numbers';
import {EARTH, type Chart} from '../../geo/chart';
import {DEGREE} from '../../geo/coordinates';
import {WGS84} from '../../geo/wgs84';
import type {VisibleSet} from '../../visibility/visible-set';
import type {Sun} from '../sun';
import type {AtlasLayout} from './atlas-layout';
import {CascadeSplits, shadowDistanceAt} from './cascade-splits';
import {Cascades} from './cascades';
import {writeReceiverBox} from './receiver-box';
import {ReceiverRange} from './receiver-range';
import {MARGIN} from './shadow-map';
import {ShadowSource} from './shadow-source';

/** What the sun's shadows need to know of the land. */
export interface Land {
  /** Set where an opaque planet is drawn. */
  readonly minimumHeight: number | undefined;
  readonly ground: {heightAt(longitude: number, latitude: number): number} | undefined;
}

/** What the sun's maps are fitted to. */
export interface SunRequest {
  readonly land: Land;
  readonly visible: VisibleSet;
  /** Whether other cameras may see what this one does not. */
  readonly hasOtherCameras: boolean;
}

/** A camera that is deeper than this is in a scene of its own, and not on the Earth. */
const DEEPEST = -20_000;
/** Radians by which the horizon dips from the highest summits. */
const SUMMIT_DIP = 0.055;

/** A sun that has turned in this many frames in a row is likely to turn in the next. */
const RESTLESS_FRAMES = 2;

const place = new Float64Array(3);

/** The sun's maps: how many a view needs, and where they lie. */
export class SunShadows extends ShadowSource {
  readonly cascades = new Cascades();
  private readonly range = new ReceiverRange();
  private readonly splits = new CascadeSplits();
  private chart: Chart | undefined;
  private turningFrames = 0;
  /** Set while the maps hold only what shades this one view, with the version that it had. */
  private served: VisibleSet | undefined;
  private servedVersion = -1;

  constructor(private readonly sun: Sun) {
    super(sun.shadow);
  }

  /** Fits maps of a size to what a camera sees. */
  fit({visible, land, hasOtherCameras}: SunRequest, size: number, layout: AtlasLayout): void {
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
    this.turningFrames = cascades.follow(toSun, chart) ? this.turningFrames + 1 : 0;
    cascades.aim(this.maps, view, splits, reach);

    // A full map outlasts a turn of the camera. That is worth nothing while the sun moves.
    const isFleeting = this.turningFrames >= RESTLESS_FRAMES || view.version === this.servedVersion;
    this.served = isFleeting && sun.shadow.autoUpdate && !hasOtherCameras ? visible : undefined;
    this.servedVersion = this.served ? view.version : -1;
  }

  protected override writePlanes(planes: Float64Array): void {
    const {served, range, maps, sun} = this;
    if (!served) return super.writePlanes(planes);
    const margin = (MARGIN + sun.shadow.bias) / maps[maps.length - 1].view.pixelScale;
    const far = Math.min(range.far, this.cascades.reach[3]);
    writeReceiverBox(served, {toSun: sun.direction, near: range.near, far, margin}, planes);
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
