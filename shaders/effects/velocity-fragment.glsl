uniform highp usampler2D fp_sceneDepth;
in vec3 fp_shift;
out uvec4 fp_result;

void fp_output(Fragment fragment, Surface surface) {
  float shown = uintBitsToFloat(texelFetch(fp_sceneDepth, ivec2(gl_FragCoord.xy), 0).r);
  if (fragment.depth > shown + 0.002 * abs(shown) + fwidth(fragment.depth)) discard;
  fp_result = fp_velocity(fragment.position, fragment.position + fp_shift, 1.0);
}
