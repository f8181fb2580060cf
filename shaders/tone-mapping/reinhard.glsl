// Reinhard et al. 2002, equation 3, for each channel.
vec3 fp_toneMap(vec3 color) {
  return color / (1.0 + color);
}
