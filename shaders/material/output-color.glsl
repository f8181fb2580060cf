void fp_output(Fragment fragment, Surface surface) {
#ifdef FP_LIT
  vec3 color = fp_radiance(fragment, surface);
#else
  vec3 color = surface.color.rgb + surface.emissive;
#endif
#ifdef FP_TRANSLUCENT
  float alpha = clamp(surface.color.a, 0.0, 1.0);
#else
  float alpha = 1.0;
#endif
  fp_writeColor(color, alpha, FP_TONE_MAPPED);
}
