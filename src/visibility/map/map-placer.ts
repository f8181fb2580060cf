import {mat4} from '@math.gl/core';
import type {DrawCommand, LevelOfDetail} from '../../commands/draw-command';
import {Geometry} from '../../commands/geometry';
import type {Instances} from '../../commands/instances';
import {isMapTwin, type MapTwin} from '../../commands/map-geometry';
import {isFiniteMatrix} from '../../commands/numbers';
import {EARTH, type Chart} from '../../geo/chart';
import {isNearCentre, writeRegionBox} from '../../geo/region';
import {writeSphere} from '../bounds';
import type {PlacedCommand} from '../placed-command';
import {MapInstances} from './map-instances';
import {onMap} from './map-twins';

/** Stands in for the geometry of a command that has no place on the map. */
export const NOWHERE = /* @__PURE__ */ new Geometry({positions: []});

const motion = new Float64Array(16);
const anchor = new Float64Array(4);
const region = new Float64Array(6);
const box = new Float64Array(12);
const spheres = new Float64Array(8);

/** Moves commands that are stated in Earth-fixed space to where a chart draws them. */
export class MapPlacer {
  /** By command; a command in a group that is placed several times has one for each. */
  private readonly copies = new WeakMap<
    DrawCommand,
    {frame: number; used: number; all: MapInstances[]}
  >();
  private frame = 0;

  begin(): void {
    this.frame++;
  }

  place(command: PlacedCommand, chart: Chart): PlacedCommand {
    // The screen and the sky are the camera's, and it has not moved. A bad matrix is reported later.
    if (command.overlay || command.backdrop || !isFiniteMatrix(command.modelMatrix)) return command;
    const geometry = command.instances ? command.geometry : onMap(command.geometry);
    if (command.instances) this.placeInstances(command, command.instances, chart);
    else if (isMapTwin(geometry)) spread(command, geometry, chart);
    else stand(command, chart);
    return command;
  }

  private placeInstances(command: PlacedCommand, source: Instances, chart: Chart): void {
    const slack = slackOf(command);
    const copy = this.copyFor(command.source, source);
    copy.synchronize(command.modelMatrix, chart.morph);
    command.instances = copy.instances;
    command.modelMatrix.copy(chart.worldFromChart);
    if (!command.boundingVolume) return;
    command.boundingVolume = undefined;
    writeSphere(command, spheres, 0);
    spheres[3] += slack;
    command.setSphere(spheres);
  }

  private copyFor(command: DrawCommand, source: Instances): MapInstances {
    let copies = this.copies.get(command);
    if (!copies) this.copies.set(command, (copies = {frame: 0, used: 0, all: []}));
    if (copies.frame !== this.frame) copies.used = 0;
    copies.frame = this.frame;
    const index = copies.used++;
    if (copies.all[index]?.source !== source) copies.all[index] = new MapInstances(source);
    return copies.all[index];
  }
}

/** An ordinary command moves rigidly, by the frame at its origin or else in its middle. */
function stand(command: PlacedCommand, chart: Chart): void {
  for (let i = 0; i < 3; i++) anchor[i] = command.modelMatrix[12 + i];
  if (isNearCentre(anchor)) {
    if (!writeSphere(command, anchor, 0)) return;
    if (isNearCentre(anchor)) {
      // One that is never culled is most likely placed by its vertex hook.
      if (command.cull) command.geometry = NOWHERE;
      if (command.cull) command.boundingVolume = undefined;
      return;
    }
  }
  chart.writeMotion(anchor, motion);
  command.move(motion);
}

/** One that spans the map is bent by its shader. Its matrix only gives its hooks a model space. */
function spread(command: PlacedCommand, twin: MapTwin, chart: Chart): void {
  const {bounds, mapOrigin} = twin;
  const given = command.source.boundingVolume?.region;
  if (given) {
    for (let i = 0; i < 6; i++) region[i] = given[i];
  } else {
    for (let i = 0; i < 3; i++) {
      const low = i === 2 ? 4 : i;
      const high = i === 2 ? 5 : i + 2;
      region[low] = mapOrigin[i] + bounds[i] - bounds[i + 3];
      region[high] = mapOrigin[i] + bounds[i] + bounds[i + 3];
    }
  }
  writeRegionBox(chart, region, box);
  const slack = given ? 0 : slackOf(command);
  for (let at = 3; at < 12 && slack > 0; at += 3) {
    const growth = 1 + slack / Math.hypot(box[at], box[at + 1], box[at + 2]);
    for (let i = 0; i < 3; i++) box[at + i] *= growth;
  }

  EARTH.writeFrame(mapOrigin, motion);
  mat4.multiply(command.modelMatrix, mat4.invert(motion, motion), command.modelMatrix);
  chart.writeFrame(mapOrigin, motion);
  mat4.multiply(command.modelMatrix, motion, command.modelMatrix);
  command.geometry = twin;
  command.levelsOfDetail = command.levelsOfDetail?.map(levelOnMap);
  command.setBox(box);
}

function levelOnMap(level: LevelOfDetail): LevelOfDetail {
  return level.geometry ? {...level, geometry: onMap(level.geometry)} : level;
}

/** By how many metres a command's own volume exceeds what its geometry needs, as for a vertex hook. */
function slackOf(command: PlacedCommand): number {
  const {boundingVolume} = command;
  if (!boundingVolume) return 0;
  writeSphere(command, spheres, 0);
  command.boundingVolume = undefined;
  writeSphere(command, spheres, 1);
  command.boundingVolume = boundingVolume;
  const apart = Math.hypot(
    spheres[0] - spheres[4],
    spheres[1] - spheres[5],
    spheres[2] - spheres[6]
  );
  return Math.max(apart + spheres[3] - spheres[7], 0);
}
