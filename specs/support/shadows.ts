import {DrawCommand, Material, boxGeometry, planeGeometry} from 'farplane';
import {eastNorthUp, fromDegrees} from 'farplane';
import {linearOf} from './lighting';
import {createScene, pixelAt} from './scene';

const RADIANS = Math.PI / 180;
const cube = boxGeometry();
const square = planeGeometry();

/** Lit, and in exactly the light that falls on it. */
export const chalk = new Material({toneMapped: false});

/** Metres east, north and up of a place on the Earth. */
export class Site {
  constructor(longitude = 11.4, latitude = 47.3) {
    this.frame = eastNorthUp(fromDegrees(longitude, latitude));
  }

  at(point) {
    return this.frame.transformAsPoint(point);
  }

  along(vector) {
    return this.frame.transformAsVector(vector);
  }

  /** The way to a sun whose bearing is `azimuth`. The default one casts shadows to the east. */
  sun(elevation, azimuth = 270) {
    const level = Math.cos(elevation * RADIANS);
    const [east, north] = [Math.sin(azimuth * RADIANS), Math.cos(azimuth * RADIANS)];
    return this.along([level * east, level * north, Math.sin(elevation * RADIANS)]);
  }

  box(center, size, options = {}) {
    const modelMatrix = this.frame.clone().translate(center).scale(size);
    return new DrawCommand({geometry: cube, material: chalk, modelMatrix, ...options});
  }

  sheet(center, size, options = {}) {
    return this.box(center, size, {geometry: square, ...options});
  }

  /** Looks straight down, with north up. */
  lookDown({camera}, [x, y, z]) {
    camera.lookAt({eye: this.at([x, y, z]), target: this.at([x, y, 0]), up: this.along([0, 1, 0])});
  }

  look({camera}, eye, target) {
    camera.lookAt({eye: this.at(eye), target: this.at(target), up: this.along([0, 0, 1])});
  }

  /** Draws, and returns the linear red at any point of the site. */
  async survey(scene) {
    await scene.settled();
    const image = await scene.readPixels();
    const read = (point) => {
      const [x, y] = scene.project(this.at(point));
      if (!(x >= 0 && y >= 0 && x < image.width && y < image.height)) {
        throw new Error(`${point} is off screen.`);
      }
      return linearOf(pixelAt(image, x, y)[0]);
    };
    return Object.assign(read, {image});
  }
}

/** A scene in which the sun casts shadows, and they are black. */
export function createShadowScene({mapSize = 512, ...options} = {}) {
  const scene = createScene({width: 128, height: 128, background: 'black', ...options});
  scene.camera.fovy = 60;
  scene.ambient.illuminance = 0;
  scene.sun.castShadow = true;
  scene.sun.shadow.mapSize = mapSize;
  return scene;
}

/** Loses the context, and has it come back soon. */
export async function loseContext(scene) {
  const extension = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  await new Promise((resolve) => (scene.on('contextlost', resolve), extension.loseContext()));
  setTimeout(() => extension.restoreContext());
}
