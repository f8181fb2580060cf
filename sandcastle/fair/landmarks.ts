import {DrawCommand, Material, Probe, sphereGeometry, type Primitive} from 'farplane';
import {at, worldFromSite} from './valley';

/** A ball, `size` metres across. */
class Ball implements Primitive {
  readonly commands: DrawCommand[];

  constructor(id: string, place: number[], size: number, material: Material) {
    const modelMatrix = worldFromSite.clone().translate(place).scale(size);
    this.commands = [new DrawCommand({geometry: sphereGeometry(), material, modelMatrix, id})];
  }

  update(): DrawCommand[] {
    return this.commands;
  }
}

const PANES = `void fragmentMain(in Fragment fragment, inout Surface surface) {
  vec2 grid = fragment.uv * vec2(24.0, 16.0);
  vec2 pixels = abs(fract(grid) - 0.5) / fwidth(grid);
  float rib = clamp(1.0 - min(pixels.x, pixels.y), 0.0, 1.0);
  float rim = pow(1.0 - abs(dot(fragment.normal, towardsEye(fragment))), 2.0);
  surface.color.a = min(0.25 + 0.4 * rim + 0.3 * rib, 1.0);
  surface.emissive = vec3(0.0, 0.5, 0.6) * (0.4 + rim + rib);
}`;

/** A dome of glass, which is half sunk in the ground. */
export function createDome(east: number, north: number): Ball {
  const glass = new Material({
    color: '#2cd',
    blend: 'blend',
    roughness: 0.2,
    glsl: {fragment: PANES}
  });
  return new Ball('dome', [east, north, 0], 84, glass);
}

/** A ball that stands on the ground, and mirrors the scene through a probe. */
export function createMirror(
  east: number,
  north: number,
  probeSize: number
): Ball & {probe: Probe} {
  const probe = new Probe({position: at(east, north, 24), size: probeSize});
  const chrome = new Material({metallic: 1, roughness: 0, environment: probe});
  return Object.assign(new Ball('mirror', [east, north, 24], 48, chrome), {probe});
}
