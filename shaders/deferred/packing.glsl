// What a pixel of the G-buffer is. With none of these, nothing was drawn there.
const uint FP_G_DRAWN = 1u;
const uint FP_G_LIT = 2u;
const uint FP_G_TONE_MAPPED = 4u;
const uint FP_G_RECEIVES_SHADOW = 8u;

// A unit vector on an unfolded octahedron, from -1 to 1.
vec2 fp_flatten(vec3 normal) {
  normal /= max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-30);
  return normal.z >= 0.0 ? normal.xy : (1.0 - abs(normal.yx)) * (2.0 * step(0.0, normal.xy) - 1.0);
}

vec3 fp_unflatten(vec2 flattened) {
  vec3 normal = vec3(flattened, 1.0 - abs(flattened.x) - abs(flattened.y));
  normal.xy -= max(-normal.z, 0.0) * (2.0 * step(0.0, normal.xy) - 1.0);
  return normalize(normal);
}
