// src/lighting/lights has the layouts: light-clusters.ts of the first two, light-table.ts of the last.
uniform highp usampler2D fp_clusters, fp_lightLists, fp_lightTable;

uvec4 fp_entryOf(highp usampler2D table, int index) {
  return texelFetch(table, ivec2(index & ((1 << FP_ROW_BITS) - 1), index >> FP_ROW_BITS), 0);
}

// The start and the length of the list of a fragment's cluster.
ivec2 fp_clusterOf(Fragment fragment) {
  float slice = log2(1.0 + (fragment.depth - fp_lights.slices.x) * fp_lights.slices.y) * fp_lights.slices.z;
  if (!(fragment.depth >= fp_lights.slices.x && slice < fp_lights.grid.z)) return ivec2(0);
  vec2 aside = vec2(dot(fragment.position, frame.right), dot(fragment.position, frame.up));
  vec2 uv = 0.5 + 0.5 * aside / (frame.halfSize * (frame.orthographic > 0.0 ? 1.0 : fragment.depth));
  vec2 tile = clamp(floor(uv * fp_lights.grid.xy), vec2(0.0), fp_lights.grid.xy - 1.0);
  float cluster = (floor(slice) * fp_lights.grid.y + tile.y) * fp_lights.grid.x + tile.x;
  return ivec2(fp_entryOf(fp_clusters, int(cluster)).xy);
}

// What the light of one entry of the lists sends to a fragment, and from where.
vec3 fp_lightOn(Fragment fragment, int entry, out vec3 toLight) {
  int first = FP_LIGHT_TEXELS * int(fp_entryOf(fp_lightLists, entry).x);
  vec4 place = uintBitsToFloat(fp_entryOf(fp_lightTable, first));
  toLight = place.w > 0.0 ? place.xyz + fp_lights.origin - fragment.position : place.xyz;
  float squared = max(dot(toLight, toLight), 1e-6);
  toLight *= inversesqrt(squared);
  // The inverse square, and the window of KHR_lights_punctual.
  float outwards = squared * place.w;
  if (outwards >= 1.0) return vec3(0.0);
  float strength = frame.exposure * (1.0 - outwards * outwards) / squared;

  uvec4 shine = fp_entryOf(fp_lightTable, first + 1);
  if ((shine.w & 1u) != 0u) {
    vec4 cone = uintBitsToFloat(fp_entryOf(fp_lightTable, first + 2));
    float inside = clamp(cone.w - dot(cone.xyz, toLight), 0.0, 1.0);
    strength *= inside * inside;
  }
#ifdef FP_SHADOWS
  if (strength > 0.0) strength *= fp_lightVisibility(int(shine.w >> 1) - 1, fragment, toLight);
#endif
  return uintBitsToFloat(shine.xyz) * strength;
}
