// Adds one frustum's depth buffer to the picture of metres along the view direction.
uniform sampler2D fp_depthBuffer;
out uvec4 fp_result;

void main() {
  float stored = texelFetch(fp_depthBuffer, ivec2(gl_FragCoord.xy), 0).r;
  if (stored >= 1.0) discard;
  float clip = 2.0 * stored - 1.0;
  float depth = frame.orthographic > 0.0
    ? (clip - frame.depthMap.y) / frame.depthMap.x
    : frame.depthMap.y / (clip - frame.depthMap.x);
  fp_result = uvec4(floatBitsToUint(depth));
}
