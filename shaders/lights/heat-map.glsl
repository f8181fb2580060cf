#define FP_LIGHT_HEAT

// Blue for one light, green for four, yellow for 16 and red for 64 or more.
vec3 fp_heatOf(Fragment fragment, vec3 color) {
  int count = fp_clusterOf(fragment).y + int(fp_lights.sharedCount);
  float grey = min(dot(color, vec3(0.3)), 1.0);
  if (count == 0) return vec3(0.3 * grey);
  float heat = 0.5 * log2(float(count));
  vec3 ramp = mix(vec3(0.02, 0.1, 0.7), vec3(0.02, 0.55, 0.15), clamp(heat, 0.0, 1.0));
  ramp = mix(ramp, vec3(0.85, 0.7, 0.02), clamp(heat - 1.0, 0.0, 1.0));
  ramp = mix(ramp, vec3(0.85, 0.03, 0.02), clamp(heat - 2.0, 0.0, 1.0));
  return ramp * (0.5 + 0.5 * grey);
}
