import type {Topology} from 'farplane';
import {describe} from '../../streaming/checks';
import type {Values} from './values';

const POINTS = 0;
const LINES = 1;
const LINE_LOOP = 2;
const LINE_STRIP = 3;
export const TRIANGLES = 4;
const TRIANGLE_STRIP = 5;
const TRIANGLE_FAN = 6;

export type Indices = Uint16Array | Uint32Array;

/** 0, 1, 2 and so on. */
export function sequence(length: number): Uint32Array {
  return new Uint32Array(length).map((_, index) => index);
}

export function checkIndices({data, size}: Values, vertexCount: number, subject: string): Indices {
  const indices = data instanceof Uint8Array ? new Uint16Array(data) : data;
  if (size !== 1 || !(indices instanceof Uint16Array || indices instanceof Uint32Array)) {
    throw new Error(`the indices of ${subject} are not unsigned scalars`);
  }
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] < vertexCount) continue;
    throw new Error(`${subject} has the index ${indices[i]}, and ${vertexCount} vertices`);
  }
  return indices;
}

/**
 * Restates every mode as a list, which the engine can merge with others. What is left over at the
 * end of a list is dropped, as a GPU would drop it.
 */
export function asList(
  mode: number,
  given: Indices | undefined,
  vertexCount: number,
  subject: string
): {topology: Topology; indices: Indices | undefined} {
  const count = given?.length ?? vertexCount;
  const whole = (corners: number): Indices | undefined =>
    count % corners === 0
      ? given
      : (given ?? sequence(count)).subarray(0, count - (count % corners));
  const list = (
    shapes: number,
    corners: number,
    place: (shape: number, corner: number) => number
  ): Indices =>
    new Uint32Array(Math.max(shapes, 0) * corners).map((_, i) => {
      const at = place(Math.floor(i / corners), i % corners);
      return given ? given[at] : at;
    });

  switch (mode) {
    case POINTS:
      return {topology: 'point-list', indices: given};
    case LINES:
      return {topology: 'line-list', indices: whole(2)};
    case LINE_LOOP:
      return {topology: 'line-list', indices: list(count, 2, (line, end) => (line + end) % count)};
    case LINE_STRIP:
      return {topology: 'line-list', indices: list(count - 1, 2, (line, end) => line + end)};
    case TRIANGLES:
      return {topology: 'triangle-list', indices: whole(3)};
    case TRIANGLE_STRIP: {
      // Every other triangle of a strip winds the other way.
      const place = (at: number, corner: number): number =>
        at + (at % 2 ? (3 - corner) % 3 : corner);
      return {topology: 'triangle-list', indices: list(count - 2, 3, place)};
    }
    case TRIANGLE_FAN: {
      const place = (at: number, corner: number): number => (corner === 2 ? 0 : at + corner + 1);
      return {topology: 'triangle-list', indices: list(count - 2, 3, place)};
    }
    default:
      throw new Error(`${subject} has the unknown mode ${describe(mode)}`);
  }
}
