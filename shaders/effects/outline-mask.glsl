// Red is where a chosen thing shows, and green where it would if nothing hid it.
uniform highp usampler2D picked;
uniform highp usampler2D depths;
out vec4 result;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  uvec3 position = texelFetch(picked, at, 0).yzw;
  float depth = dot(uintBitsToFloat(position), frame.forward);
  // The scene's depth may be that of another sample of the pixel, so the neighbours have a say.
  float shown = -NO_DEPTH;
  for (int i = 0; i < 4; i++) {
    ivec2 near = clamp(at + ivec2(i % 2, i / 2) * 2 - 1, ivec2(0), textureSize(depths, 0) - 1);
    shown = max(shown, uintBitsToFloat(texelFetch(depths, near, 0).r));
  }
  shown = max(shown, uintBitsToFloat(texelFetch(depths, at, 0).r));
  float isThere = position == uvec3(0) ? 0.0 : 1.0;
  result = vec4(depth <= shown + 0.003 * abs(shown) ? isThere : 0.0, isThere, 0.0, 1.0);
}
