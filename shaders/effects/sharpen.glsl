// An unsharp mask that stays within the colours around a pixel, so that edges get no halo.
vec4 effectMain(vec4 color, vec2 uv) {
  vec3 texel = vec3(pixelSize(), 0.0);
  vec3 left = colorAt(uv - texel.xz).rgb;
  vec3 right = colorAt(uv + texel.xz).rgb;
  vec3 below = colorAt(uv - texel.zy).rgb;
  vec3 above = colorAt(uv + texel.zy).rgb;
  vec3 lowest = min(color.rgb, min(min(left, right), min(below, above)));
  vec3 highest = max(color.rgb, max(max(left, right), max(below, above)));
  vec3 detail = 4.0 * color.rgb - left - right - below - above;
  return vec4(clamp(color.rgb + 0.5 * sharpen_strength * detail, lowest, highest), color.a);
}
