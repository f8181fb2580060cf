// A program stands in for some frames after the filter has changed, and has no maps to read then.
bool fp_hasShadows() {
  return fp_receivesShadow && fp_shadows.method == FP_SHADOWS;
}

// The share of the sun that reaches a fragment. Each cascade serves a sphere, whichever camera
// looks at it, and gives way to the next near its rim.
float fp_sunVisibility(Fragment fragment, vec3 toSun) {
  if (!fp_hasShadows()) return 1.0;
  vec4 reach = fp_shadows.reach;
  float undecided = 1.0 - smoothstep(0.8, 1.0, distance(fragment.position, reach.xyz) / reach.w);
  float light = 1.0;
  for (int map = 0; map < int(fp_shadows.cascades) && undecided > 0.0; map++) {
    vec4 sphere = fp_shadows.spheres[map];
    float outwards = distance(fragment.position, sphere.xyz) / sphere.w;
    float share = undecided * (1.0 - smoothstep(FP_CASCADE_CORE, 1.0, outwards));
    if (share <= 0.0) continue;
    light -= share * (1.0 - fp_filter(fp_sampleOf(map, fragment, false)));
    undecided -= share;
  }
  return max(light, 0.0);
}

// The same for the point or spot light whose first map is `shadow`.
float fp_lightVisibility(int shadow, Fragment fragment, vec3 toLight) {
  if (shadow < 0 || !fp_hasShadows()) return 1.0;
  vec3 point = fp_inMap(shadow, fragment.position);
  if (fp_shadows.maps[shadow * FP_MAP_VECTORS + 4].w > 1.0) {
    // The first face looks along +x, with +z up.
    vec3 away = vec3(point.z, -point.x, point.y);
    vec3 size = abs(away);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    shadow += 2 * axis + int(away[axis] < 0.0);
  } else if (point.z <= 0.0) {
    return 1.0;
  }
  return fp_filter(fp_sampleOf(shadow, fragment, true));
}

#ifdef FP_SHADOW_STRENGTH
// What is left of an unlit colour. It knows no night, so shadows fade as the sun sets.
float fp_unlitShade(Fragment fragment) {
  float strength = FP_SHADOW_STRENGTH * smoothstep(0.0, 0.05, fp_sunHeight(fragment));
  return 1.0 - strength * (1.0 - fp_sunVisibility(fragment, frame.sunDirection));
}
#endif
