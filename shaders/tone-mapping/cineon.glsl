// Hejl and Burgess-Dawson's fit of a film print. The fit includes a gamma of 2.2, which is undone.
vec3 fp_toneMap(vec3 color) {
  vec3 x = max(color - 0.004, 0.0);
  return pow(x * (6.2 * x + 0.5) / (x * (6.2 * x + 1.7) + 0.06), vec3(2.2));
}
