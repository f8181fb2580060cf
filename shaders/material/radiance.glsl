// The exposed light that reaches the eye from a lit surface.
vec3 fp_radiance(Fragment fragment, Surface surface) {
  float daylight = fp_daylight(fragment);
#ifdef FP_ATMOSPHERE
  AtmosphereEffect air = AtmosphereEffect(frame.sunLight, frame.ambientLight, vec3(1.0), vec3(0.0), vec4(0.0));
  atmosphereMain(fragment, surface, air);
  vec3 color = fp_shade(fragment, surface, air.sunLight * daylight, air.ambientLight, air.reflection);
  color = (color + surface.emissive) * air.transmittance;
#ifndef FP_ADDITIVE
  // What is added to the picture hides nothing, so the air's own light is there already.
  color += air.inscatter;
#endif
  return color;
#else
  return fp_shade(fragment, surface, frame.sunLight * daylight, frame.ambientLight, vec4(0.0)) + surface.emissive;
#endif
}
