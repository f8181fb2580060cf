layout(location = 0) out vec4 fp_result;
#ifdef FP_HDR
// How much of the colour is not to be tone-mapped. It blends as the colour does.
layout(location = 1) out vec4 fp_exact;
#endif

void fp_writeColor(vec3 color, float alpha, bool toneMapped) {
#ifdef FP_HAS_TONE_MAP
  if (toneMapped) color = fp_toneMap(fp_finite(color));
#endif
  color = mix(color, frame.debugTint.rgb, frame.debugTint.a);
#ifdef FP_HDR
  color = fp_finite(color);
#else
  color = clamp(color, 0.0, 1.0);
#endif
#ifdef FP_OVERLAY
  color = linearToSrgb(color);
#endif

  // Colour is premultiplied, so adding is blending with an alpha of zero.
#ifdef FP_ADDITIVE
  fp_result = vec4(color * alpha, 0.0);
#else
  fp_result = vec4(color * alpha, alpha);
#endif
#ifdef FP_HDR
  fp_exact = vec4(vec3(toneMapped ? 0.0 : fp_amountOf(fp_result.rgb)), fp_result.a);
#endif
}
