// Khronos PBR Neutral: colours below 0.8 keep their hue and value, less the 4% that any
// dielectric reflects; brighter ones roll off towards white.
vec3 fp_toneMap(vec3 color) {
  const float knee = 0.76;
  float lowest = min(color.r, min(color.g, color.b));
  color -= lowest < 0.08 ? lowest - 6.25 * lowest * lowest : 0.04;
  float peak = max(max(color.r, knee), max(color.g, color.b));
  float rolled = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  return mix(vec3(rolled), color * rolled / peak, 1.0 / (0.15 * (peak - rolled) + 1.0));
}
