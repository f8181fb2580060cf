void fp_output(Fragment fragment, Surface surface) {
#ifdef FP_TRANSLUCENT
  if (surface.color.a < fp_material[1].a) discard;
#endif
}
