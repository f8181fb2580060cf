// Halves a picture with five taps. The first halving keeps only what is bright.
uniform sampler2D picture;
out vec4 result;

vec3 tap(vec2 uv) {
  vec3 color = textureLod(picture, uv, 0.0).rgb;
#ifdef FIRST
  color = fp_finite(color);
  float peak = max(max(color.r, 1e-6), max(color.g, color.b));
  // The glow sets in along a parabola, from half the threshold.
  float knee = clamp(peak - 0.5 * threshold, 0.0, threshold);
  float excess = max(knee * knee / (2.0 * threshold + 1e-6), peak - threshold);
  // A glint that is smaller than a pixel would flicker as a whole halo.
  color *= excess / (1.0 + excess / 64.0) / peak;
#endif
  return color;
}

void main() {
  vec2 texel = 1.0 / vec2(textureSize(picture, 0));
  vec2 across = vec2(texel.x, -texel.y);
  vec3 corners = tap(fp_uv - texel) + tap(fp_uv + texel) + tap(fp_uv - across) + tap(fp_uv + across);
  result = vec4(0.25 * tap(fp_uv) + 0.1875 * corners, 1.0);
}
