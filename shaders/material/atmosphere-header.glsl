// Lights start as the scene's own, and the air between fragment and eye starts clear.
struct AtmosphereEffect {
  vec3 sunLight;
  vec3 ambientLight;
  vec3 transmittance;
  vec3 inscatter;
  vec4 reflection;
};
