import type {Vector3} from '@math.gl/core';
import {DrawCommand} from '../../commands/draw-command';
import type {Instances} from '../../commands/instances';
import {isMapTwin} from '../../commands/map-geometry';
import {Material} from '../../commands/material';
import type {Chart} from '../../geo/chart';
import {transformSphere} from '../bounds';
import type {CommandList} from '../command-list';
import {bentGeometry} from '../map/bent-geometry';
import {sourceOf} from '../placed-command';
import type {Placement} from '../placement';
import {SpaceRay} from './ray';
import {intersectGeometry, type SurfaceHit} from './triangles';

/** Where a ray first meets one command, or one instance of it. */
export interface CommandHit extends SurfaceHit {
  command: DrawCommand;
  /** The index of its primitive. */
  owner: number;
  instance: number | undefined;
}

export interface RayQuery {
  origin: Vector3;
  /** A unit vector. */
  direction: Vector3;
  maxDistance: number;
  /** Whether the first hit is enough, which prunes all that lies behind it. */
  nearestOnly: boolean;
  hiddenTags: readonly string[];
}

/** Follows a ray through a command list, in view or not, by the rules of a pick. Near to far. */
export function castRay(list: CommandList, query: RayQuery): CommandHit[] {
  return new RayCast(query, list.chart).through(list);
}

class RayCast {
  private readonly hits: CommandHit[] = [];
  private readonly ray: SpaceRay;

  constructor(
    private readonly query: RayQuery,
    private readonly chart: Chart | undefined
  ) {
    this.ray = new SpaceRay(query.origin, query.direction, {distance: query.maxDistance});
  }

  through(list: CommandList): CommandHit[] {
    const {ray} = this;
    for (let index = 0; index < list.count; index++) {
      if (ray.touches(list.spheres, index))
        this.test(ray, list.commands[index], list.owners[index]);
    }
    for (let i = 0; i < list.placementCount; i++) {
      if (!list.placements[i].expanded) this.testGroup(list.placements[i]);
    }
    const hits = this.hits.filter((hit) => hit.distance <= ray.reach.distance);
    return hits.sort((a, b) => a.distance - b.distance);
  }

  private testGroup({index, matrix, owner}: Placement): void {
    const {bvh, group, loose} = index;
    const sphere = new Float64Array(4);
    transformSphere(index.sphere, matrix, sphere, 0);
    if (!bvh && !this.ray.touches(sphere, 0)) return;
    const ray = this.ray.within(matrix);
    if (!ray) return;
    const testMember = (id: number): void => {
      const member = group.members[id];
      if (member instanceof DrawCommand && !loose.has(id)) this.test(ray, member, owner);
    };
    if (bvh) ray.traverse(bvh, testMember);
    else group.members.forEach((_, id) => testMember(id));
  }

  private test(outer: SpaceRay, command: DrawCommand, owner: number): void {
    const {material, pickable, instances, tags} = command;
    // The frame reports a faulty command; a ray just passes it.
    if (!(material instanceof Material)) return;
    const isSolid = pickable ? material.colorWrite : !material.translucent && material.depthWrite;
    if (command.overlay || command.backdrop || !isSolid || !sourceOf(command).hitByRays) return;
    if (command.castShadow === 'only') return;
    if (tags?.some((tag) => this.query.hiddenTags.includes(tag))) return;
    let modelMatrix: ArrayLike<number> = command.modelMatrix;
    if (this.chart && isMapTwin(command.geometry)) {
      const frame = (modelMatrix = new Float64Array(16));
      this.chart.writeFrame(command.geometry.mapOrigin, frame);
    }
    const ray = outer.within(modelMatrix);
    if (!ray) return;
    if (instances) this.testInstances(ray, command, instances, owner);
    else this.testGeometry(ray, command, owner, undefined);
  }

  private testInstances(ray: SpaceRay, command: DrawCommand, instances: Instances, owner: number) {
    const {bounds} = command.geometry;
    const own = new Float64Array([bounds[0], bounds[1], bounds[2], bounds[6]]);
    const matrix = new Float64Array(16);
    const sphere = new Float64Array(4);
    for (let instance = 0; instance < instances.count; instance++) {
      instances.records.getMatrix(instance, matrix);
      transformSphere(own, matrix, sphere, 0);
      const inner = ray.touches(sphere, 0) && ray.within(matrix);
      if (inner) this.testGeometry(inner, command, owner, instance);
    }
  }

  private testGeometry(ray: SpaceRay, command: DrawCommand, owner: number, instance?: number) {
    let {geometry} = command;
    if (this.chart && isMapTwin(geometry)) geometry = bentGeometry(geometry, this.chart.morph);
    const hit = intersectGeometry(ray, geometry, command.material);
    if (!hit) return;
    if (command.pickable) this.hits.push({...hit, command: sourceOf(command), owner, instance});
    if (!command.pickable || this.query.nearestOnly) ray.reach.distance = hit.distance;
  }
}
