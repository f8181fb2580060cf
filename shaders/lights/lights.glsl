// src/lighting/lights has the layouts: light-clusters.ts of the first two, light-table.ts of the last.
uniform highp usampler2D fp_clusters, fp_lightLists, fp_lightTable;

uvec4 fp_entryOf(highp usampler2D table, int index) {
  return texelFetch(table, ivec2(index & ((1 << FP_ROW_BITS) - 1), index >> FP_ROW_BITS), 0);
}

// The start and the length of the list of a fragment's cluster.
ivec2 fp_clusterOf(Fragment fragment) {
  // The bits of a float rise with its logarithm: see depth-slices.ts.
  float along = fragment.depth * fp_lights.slices.x + fp_lights.slices.y;
  float slice = float(floatBitsToInt(along) - 0x3f800000) * fp_lights.slices.z;
  float spread = 1.0 / (frame.orthographic > 0.0 ? 1.0 : fragment.depth);
  vec2 aside = vec2(dot(fragment.position, fp_lights.across), dot(fragment.position, fp_lights.up));
  ivec2 tile = ivec2(clamp(aside * spread + fp_lights.tiles.xy, vec2(0.0), fp_lights.tiles.zw));
  int cluster = tile.x + int(fp_lights.grid.x) * (tile.y + int(fp_lights.grid.y) * int(slice));
  return along >= 1.0 && slice < fp_lights.grid.z ? ivec2(fp_entryOf(fp_clusters, cluster).xy) : ivec2(0);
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
  float strength = frame.exposure * max(1.0 - outwards * outwards, 0.0) / squared;

  uvec4 shine = strength > 0.0 ? fp_entryOf(fp_lightTable, first + 1) : uvec4(0u);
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
