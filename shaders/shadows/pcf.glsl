uniform highp sampler2DShadow fp_shadowDepths;

// The share of the four texels around a place that hold nothing nearer than a depth.
float fp_compare(fp_Sample point, vec2 at, float depth) {
  float code = point.code.x + point.code.y * (point.isPerspective ? 1.0 / max(depth, 1e-9) : depth);
  return textureLod(fp_shadowDepths, vec3(at * fp_shadows.texelSize, code), 0.0);
}

float fp_filter(fp_Sample point) {
  float reach = ceil(point.softness);
  float spacing = point.softness / max(reach, 1.0);
  vec2 sums = vec2(0.0);
  for (float y = -reach; y <= reach; y++) {
    for (float x = -reach; x <= reach; x++) {
      // Towards the light each tap follows the surface. Away from it, that would meet any wall.
      vec2 offset = vec2(x, y) * spacing;
      float depth = point.depth + min(dot(offset, point.slope), 0.0);
      float weight = (reach + 1.5 - abs(x)) * (reach + 1.5 - abs(y));
      sums += weight * vec2(fp_compare(point, point.at + offset, depth), 1.0);
    }
  }
  float light = sums.x / sums.y;
  if (light <= 0.0 || light >= 1.0) return light;

  // Just behind a thin wall, some taps land on the lit ground before it. So a caster that is
  // no farther away than the taps reach keeps its sharp shadow.
  float near = (point.softness + 2.5) * (length(point.slope) + point.texel);
  vec3 beyond = point.beyond;
  float touching =
    fp_compare(point, beyond.xy, beyond.z - near) - fp_compare(point, beyond.xy, beyond.z);
  // A lit corner touches its wall too, but there nearly all taps see the light.
  return min(light, 1.0 - touching * (1.0 - smoothstep(0.75, 0.9, light)));
}
