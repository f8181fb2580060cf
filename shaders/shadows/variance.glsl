// The mean and the variance of depth, as the bits of floats, at half the atlas's resolution. Many
// devices can neither draw nor filter 32-bit floats, and half floats are too coarse.
uniform highp usampler2D fp_shadowMoments;

// Where casters lie far behind each other, a little light seems to get through. This much is cut.
const float FP_BLEEDING = 0.3;

float fp_filter(fp_Sample point) {
  vec2 at = 0.5 * point.at - 0.5;
  vec2 share = fract(at);
  // Measured from the point itself, so that the squares keep their digits.
  vec2 moments = vec2(0.0);
  for (int i = 0; i < 4; i++) {
    ivec2 corner = ivec2(i & 1, i >> 1);
    vec2 held = uintBitsToFloat(texelFetch(fp_shadowMoments, ivec2(at) + corner, 0).xy);
    vec2 weights = mix(1.0 - share, share, vec2(corner));
    float lead = point.depth - held.x;
    moments += weights.x * weights.y * vec2(lead, lead * lead + held.y);
  }
  if (moments.x <= 0.0) return 1.0;
  // Chebyshev's bound on the share of depths that lie behind the point.
  float variance = max(moments.y - moments.x * moments.x, 0.1 * point.texel * point.texel);
  float bound = variance / (variance + moments.x * moments.x);
  return smoothstep(FP_BLEEDING, 1.0, bound);
}
