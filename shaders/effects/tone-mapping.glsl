// A scene notes how much of each pixel is to come out as it is. The rest is light.
vec4 effectMain(vec4 color, vec2 uv) {
  vec3 light = fp_finite(color.rgb);
  // The margin covers the rounding of half floats.
  float exact = min((1.004 * sceneAt(uv) + 1e-7) / (fp_amountOf(light) + 1e-7), 1.0);
  float coverage = clamp(max(color.a, max(light.r, max(light.g, light.b))), 1e-6, 1.0);
  vec3 mapped = fp_toneMap(light / coverage) * coverage;
  return clamp(vec4(mix(mapped, light, exact), color.a), 0.0, 1.0);
}
