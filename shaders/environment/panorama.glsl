// A panorama may be much finer than the cube, and have no mipmaps.
const int SIDE = 4;

void main() {
  vec2 texel = vec2(dFdx(fp_uv.x), dFdy(fp_uv.y));
  vec3 sum = vec3(0.0);
  for (int i = 0; i < SIDE * SIDE; i++) {
    vec3 direction = directionAt(fp_uv + texel * ((vec2(i % SIDE, i / SIDE) + 0.5) / float(SIDE) - 0.5));
    vec2 angles = vec2(atan(direction.x, direction.y), atan(length(direction.xy), direction.z));
    sum += fp_finite(textureLod(panorama, angles * vec2(0.15915494, 0.31830989) + vec2(0.5, 0.0), 0.0).rgb);
  }
  fp_result = vec4(sum / float(SIDE * SIDE), 0.0);
}
