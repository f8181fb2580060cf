import {CommandGroup, DirectionalLight, eastNorthUp, fromDegrees, type Scene} from 'farplane';
import {Streets} from './streets';
import {Traffic} from './traffic';

const worldFromCity = eastNorthUp(fromDegrees(139.76, 35.68));

/** A square of blocks with ten lights each, and cars with one. Several scenes may show the same. */
export class NightCity {
  readonly traffic: Traffic;
  private readonly streets: Streets;
  private readonly commands: CommandGroup[];

  constructor({blocks, cars}: {blocks: number; cars: number}) {
    this.streets = new Streets(blocks, worldFromCity);
    this.traffic = new Traffic(cars, blocks, worldFromCity);
    this.commands = [new CommandGroup(this.streets.commands, {modelMatrix: worldFromCity})];
  }

  /** Adds it to a scene, makes it night there, and looks from and to metres east, north and up. */
  showIn(scene: Scene, eye: number[], target: number[]): void {
    scene.primitives.add({update: () => this.commands});
    scene.primitives.add(this.traffic);
    for (const light of this.streets.lights) scene.lights.add(light);

    const direction = worldFromCity.transformAsVector([0.7, 0.4, -0.6]);
    scene.lights.add(new DirectionalLight({direction, illuminance: 2, color: '#9db8ff'}));
    scene.sun.illuminance = 0;
    Object.assign(scene.ambient, {illuminance: 3.2, color: '#7f95d6'});
    scene.exposure.ev100 = 2;
    scene.background = '#0a1024';
    scene.camera.lookAt({
      eye: worldFromCity.transformAsPoint(eye),
      target: worldFromCity.transformAsPoint(target)
    });
  }
}
