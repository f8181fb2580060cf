import {DirectionalLight, PointLight, SpotLight, type FrameState} from 'farplane';
import type {NodeLight} from './gltf/fittings';
import type {Pose} from './pose';
import {multiply, stretchOf} from './transforms';

type Light = PointLight | SpotLight | DirectionalLight;

const placed = /* @__PURE__ */ new Float64Array(16);

function createLight({type, color, intensity, range, angle, innerAngle}: NodeLight): Light {
  const direction = [0, 0, -1];
  if (type === 'directional')
    return new DirectionalLight({direction, illuminance: intensity, color});
  const point = {position: [0, 0, 0], intensity, range, color};
  return type === 'point'
    ? new PointLight(point)
    : new SpotLight({...point, direction, angle, innerAngle});
}

/** The lights of one copy of a model. */
export class Lamps {
  private readonly lamps: {source: NodeLight; light: Light; matrix: Float64Array}[];

  constructor(sources: readonly NodeLight[]) {
    this.lamps = sources.map((source) => ({
      source,
      light: createLight(source),
      matrix: new Float64Array(16)
    }));
  }

  offer(frameState: FrameState, worldFromScene: ArrayLike<number>, pose: Pose): void {
    const scale = stretchOf(worldFromScene);
    for (const {source, light, matrix} of this.lamps) {
      multiply(placed, worldFromScene, pose.matrices[source.node]);
      const length = Math.sqrt(placed[8] ** 2 + placed[9] ** 2 + placed[10] ** 2);
      if (!pose.shown[source.node] || !(length > 0)) continue;
      frameState.offerLight(light);
      if (placed.every((value, i) => value === matrix[i])) continue;
      matrix.set(placed);
      if (!(light instanceof DirectionalLight)) {
        // A model that is twice the size keeps its look with four times the light.
        light.position = [placed[12], placed[13], placed[14]];
        light.intensity = source.intensity * scale * scale;
        light.range = source.range * scale;
      }
      if (light instanceof SpotLight || light instanceof DirectionalLight) {
        light.direction = [-placed[8] / length, -placed[9] / length, -placed[10] / length];
      }
    }
  }
}
