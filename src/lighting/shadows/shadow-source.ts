import {Casters} from '../../visibility/casters';
import type {CommandList} from '../../visibility/command-list';
import {PLANE_COUNT, type View} from '../../visibility/view';
import type {VisibilitySettings} from '../../visibility/visibility-settings';
import type {AtlasLayout} from './atlas-layout';
import {ShadowMap} from './shadow-map';
import type {LightShadow} from './shadow-settings';

const FAR_PLANE = 4 * (PLANE_COUNT - 1);

/** What a scene must have for its casters to be found. */
export interface CasterWorld {
  readonly list: CommandList;
  readonly visibility: VisibilitySettings;
  readonly frameState: {readonly time: number};
}

/** The maps of one light. */
export class ShadowSource {
  readonly maps: ShadowMap[] = [];
  /** Whether its maps were aimed in this frame, and so may have to be redrawn. */
  isAimed = false;
  private casters: Casters | undefined;

  constructor(readonly settings: LightShadow) {}

  /** Whether its maps are to stay as they are. */
  isFrozen(size: number): boolean {
    const {maps, settings} = this;
    const isHeld = !settings.autoUpdate && !settings.needsUpdate;
    return isHeld && maps[0]?.size === size && !this.hasBlankMap;
  }

  get hasBlankMap(): boolean {
    return this.maps.some(({signature}) => signature === undefined);
  }

  /** Gives it so many maps of a size. Those that it has already keep their places. */
  resize(count: number, size: number, layout: AtlasLayout): void {
    const {maps} = this;
    for (const map of maps.splice(maps[0]?.size === size ? count : 0)) layout.remove(map);
    while (maps.length < count) maps.push(new ShadowMap(size));
    if (count === 0) this.casters = undefined;
  }

  /** Finds what casts into its maps. */
  gather({list, visibility, frameState}: CasterWorld, camera: View): Casters {
    const casters = (this.casters ??= new Casters(list, visibility));
    this.writePlanes(casters.planes);
    casters.gather(this.maps, camera, frameState.time);
    return casters;
  }

  /** Writes planes around all that has to cast. */
  protected writePlanes(planes: Float64Array): void {
    const {maps} = this;
    planes.set(maps[0].view.planes);
    for (let index = 0; maps.length > 1 && index < maps.length; index++) {
      const {view} = maps[index];
      // The planes of cascades are parallel, and the far planes of six faces are a cube.
      if (!view.orthographic) planes.set(view.planes.subarray(FAR_PLANE), 4 * index);
      for (let at = 3; view.orthographic && at < planes.length; at += 4) {
        planes[at] = Math.max(planes[at], view.planes[at]);
      }
    }
  }
}
