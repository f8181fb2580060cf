/** The lowest x, y and z, then the highest. */
export type Box = Float64Array;

export function clearBox(box: Box = new Float64Array(6)): Box {
  return box.fill(Infinity, 0, 3).fill(-Infinity, 3);
}

export function isEmpty(box: Box): boolean {
  return !(box[0] <= box[3]);
}

/** Widens a box to hold the point that starts at `at`. */
export function addPoint(box: Box, points: ArrayLike<number>, at: number): void {
  for (let i = 0; i < 3; i++) {
    box[i] = Math.min(box[i], points[at + i]);
    box[3 + i] = Math.max(box[3 + i], points[at + i]);
  }
}

export function boxOfPoints(points: ArrayLike<number>): Box {
  const box = clearBox();
  for (let at = 0; at < points.length; at += 3) addPoint(box, points, at);
  return box;
}

/** Widens a box to hold another, as the matrix that starts at `at` places it. */
export function addBox(box: Box, other: Box, matrices: ArrayLike<number>, at = 0): void {
  if (isEmpty(other)) return;
  for (let i = 0; i < 3; i++) {
    let low = matrices[at + 12 + i];
    let high = low;
    for (let axis = 0; axis < 3; axis++) {
      const factor = matrices[at + axis * 4 + i];
      low += factor * other[factor < 0 ? axis + 3 : axis];
      high += factor * other[factor < 0 ? axis : axis + 3];
    }
    box[i] = Math.min(box[i], low);
    box[3 + i] = Math.max(box[3 + i], high);
  }
}

/** The box around all copies of another. */
export function boxOfCopies(other: Box, matrices: Float64Array, box?: Box): Box {
  const all = clearBox(box);
  for (let at = 0; at < matrices.length; at += 16) addBox(all, other, matrices, at);
  return all;
}

/** The origin, for an empty box. */
export function centerOf(box: Box): number[] {
  return [0, 1, 2].map((i) => (isEmpty(box) ? 0 : (box[i] + box[3 + i]) / 2));
}

/** The length of its diagonal. */
export function diameterOf(box: Box): number {
  return isEmpty(box) ? 0 : Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}
