flat in uint fp_id;
in vec3 fp_unlifted;
uniform bool fp_showsLift;
out uvec4 fp_result;

void fp_output(Fragment fragment, Surface surface) {
#ifdef FP_TRANSLUCENT
  if (surface.color.a < 1.0 / 255.0) discard;
#endif
  if (isFeatureSkipped(surface.feature)) discard;
  vec3 position = fp_showsLift ? fragment.position : fp_unlifted;
  fp_result = uvec4(fp_id + fp_partOf(surface.feature), floatBitsToUint(position));
}
