const int MOTION_TAPS = 12;

// How far a velocity smears to either side, in device pixels: at most one tile.
vec2 motion_reachOf(vec2 velocity) {
  vec2 reach = 0.5 * motion_shutter * velocity / pixelSize();
  return reach * min(motion_tile / max(length(reach), 1e-6), 1.0);
}

// After McGuire et al. 2012 and Jimenez 2014: look along the greatest velocity nearby, and take what
// is smeared over this pixel, or what shows behind it as it is smeared away.
vec4 effectMain(vec4 color, vec2 uv) {
  ivec2 tile = ivec2(gl_FragCoord.xy / motion_tile);
  vec2 greatest = motion_reachOf(unpackHalf2x16(texelFetch(motion_tiles, tile, 0).r));
  float span = length(greatest);
  if (span < 0.5) return color;
  float ownReach = length(motion_reachOf(velocityAt(uv)));
  float ownDepth = depthAt(uv);
  float jitter = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < MOTION_TAPS; i++) {
    float along = 2.0 * (float(i) + jitter) / float(MOTION_TAPS) - 1.0;
    vec2 at = (floor(gl_FragCoord.xy + along * greatest) + 0.5) * pixelSize();
    bool isInFront = depthAt(at) < ownDepth;
    float reach = isInFront ? length(motion_reachOf(velocityAt(at))) : ownReach;
    sum += reach >= abs(along) * span ? colorAt(at) : color;
  }
  return sum / float(MOTION_TAPS);
}
