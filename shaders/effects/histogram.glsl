// Draws the meter's bins in the top right corner, with a mark at middle grey.
vec4 effectMain(vec4 color, vec2 uv) {
  vec2 size = vec2(256.0, 80.0) * min(frame.viewport.x / 280.0, 1.0);
  vec2 at = 1.0 + ((uv - 1.0) * frame.viewport + 12.0) / size;
  if (any(lessThan(at, vec2(0.0))) || any(greaterThanEqual(at, vec2(1.0)))) return color;
  int bin = int(at.x * 64.0);
  vec3 ink = min(color.rgb, 1.0) * 0.1 + 0.045;
  if (at.y < sqrt(histogram_bins[bin >> 2][bin & 3]) && fract(at.x * 64.0) < 0.75) ink = vec3(0.3, 0.6, 0.9);
  if (abs(at.x - (log2(0.18) + 16.0) / 32.0) < 0.004) ink = vec3(0.9, 0.5, 0.1);
  return vec4(ink, 1.0);
}
