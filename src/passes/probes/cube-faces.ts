/**
 * The right, up and forward axis of each face of a cube map, in the order +x, -x, +y, -y, +z, -z.
 * They are right-handed as a camera's are, so a face is drawn with no mirroring.
 */
// prettier-ignore
export const CUBE_FACES: readonly (readonly number[])[] = [
  [ 0, 0, -1,   0, -1,  0,    1,  0,  0],
  [ 0, 0,  1,   0, -1,  0,   -1,  0,  0],
  [ 1, 0,  0,   0,  0,  1,    0,  1,  0],
  [ 1, 0,  0,   0,  0, -1,    0, -1,  0],
  [ 1, 0,  0,   0, -1,  0,    0,  0,  1],
  [-1, 0,  0,   0, -1,  0,    0,  0, -1]
];

export const ALL_FACES: readonly number[] = [0, 1, 2, 3, 4, 5];
