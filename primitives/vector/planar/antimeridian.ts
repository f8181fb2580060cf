import {encloses, rangeOf, type Path, type Region} from './path';
import {slicePath, sliceRing, stitch, type Lines, type Strip} from './strips';
import {closeRing, hasLongEdge, unwrapPath, unwrapRing} from './unwrap';

const ANTIMERIDIAN: Lines = {axis: 0, origin: -180, step: 360};

function bringHome(strip: number, chain: number[]): number[] {
  if (strip !== 0) for (let at = 0; at < chain.length; at += 3) chain[at] -= 360 * strip;
  return chain;
}

/** Cuts a line into pieces that stay within -180 to 180 degrees. Each edge takes the short way. */
export function cutPath(path: Path): number[][] {
  const pieces: number[][] = [];
  slicePath(unwrapPath(path), ANTIMERIDIAN, false, (strip, chain) => {
    pieces.push(bringHome(strip, chain));
  });
  return pieces;
}

/** Whether a ring repeats its first vertex and keeps well away from the antimeridian, as most do. */
export function needsNoCut(ring: Path): boolean {
  const last = ring.length - 3;
  if (last < 9 || ring[last] !== ring[0] || ring[last + 1] !== ring[1]) return false;
  const [west, east] = rangeOf(ring, 0);
  return west > -179.999 && east < 179.999 && (east - west <= 180 || !hasLongEdge(ring));
}

/** How often an unwrapped ring goes around the Earth's axis. */
function turnsOf(ring: Path): number {
  return Math.round((ring[ring.length - 3] - ring[0]) / 360);
}

function circlesAPole(ring: Path): boolean {
  return turnsOf(ring) % 2 !== 0;
}

/** The latitude of the pole on the smaller side of a ring that circles the axis. */
function nearerPole(ring: Path): number {
  let sum = 0;
  for (let to = 3; to < ring.length; to += 3) {
    sum += (ring[to] - ring[to - 3]) * Math.sin(((ring[to + 1] + ring[to - 2]) * Math.PI) / 360);
  }
  // The equator itself has no smaller side, and keeps what lies to its left.
  return 90 * Math.sign((sum || 1) * turnsOf(ring));
}

/** Cuts unwrapped rings. `side` is 1 to close over the nearer pole, and -1 over the other. */
function cutRings(rings: readonly Path[], side: number): Region {
  const world: Strip = {chains: [], outers: [], holes: []};
  rings.forEach((ring, index) => {
    const keep = (strip: number, chain: number[]): void => {
      const isCut = Math.abs(bringHome(strip, chain)[0]) === 180;
      world[isCut ? 'chains' : index === 0 ? 'outers' : 'holes'].push(chain);
    };
    sliceRing(ring, ANTIMERIDIAN, keep, 360 * turnsOf(ring));
  });
  const circling = rings.filter(circlesAPole);
  if (circling.length % 2 === 1) {
    const [ring] = circling;
    const pole = side * nearerPole(ring);
    world.chains.push([-180, pole, ring[2], 180, pole, ring[2]]);
  }
  return stitch(world, 0);
}

/** Unwraps a polygon's rings. Where the outer one can be read in several ways, a hole decides. */
export function unwrapPolygon(rings: readonly Path[]): {rings: number[][]; side: number} {
  if (!(rings[0]?.length >= 9)) return {rings: [], side: 1};
  const [outer, ...holes] = rings.filter((ring) => ring.length >= 9).map(unwrapRing);
  const hole = holes.find((ring) => !circlesAPole(ring));
  const asWritten = hole && closeRing(rings[0]);
  if (hole && asWritten && hasLongEdge(asWritten) && !holes.some(circlesAPole)) {
    const middle = (hole[0] + hole[3]) / 2;
    const [x, y] = [middle - 360 * Math.round(middle / 360), (hole[1] + hole[4]) / 2];
    const readings = [
      {rings: [outer], side: 1},
      {rings: [asWritten], side: 1},
      {rings: [outer], side: -1}
    ];
    for (const reading of readings) {
      if (!encloses(cutRings(reading.rings, reading.side).outers, x, y)) continue;
      return {rings: [...reading.rings, ...holes], side: reading.side};
    }
  }
  return {rings: [outer, ...holes], side: 1};
}

/**
 * The area of a polygon, the outer ring first, as closed rings within -180 to 180 degrees. Winding
 * does not count: edges take the short way, and a ring around the axis encloses the nearer pole.
 * Rings that need no cut are not copied.
 */
export function cutPolygon(rings: readonly Path[]): Region {
  if (rings.every(needsNoCut)) return {outers: rings.slice(0, 1), holes: rings.slice(1)};
  const unwrapped = unwrapPolygon(rings);
  return cutRings(unwrapped.rings, unwrapped.side);
}
