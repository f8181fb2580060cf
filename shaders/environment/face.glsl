// `face` holds the right, the up and the forward axis of a face of a cube.
layout(location = 0) out vec4 fp_result;

vec3 directionAt(vec2 uv) {
  return normalize(face * vec3(2.0 * uv - 1.0, 1.0));
}
