// Sobotka's AgX, with Wrensch's polynomial for its contrast curve and no look.
vec3 fp_toneMap(vec3 color) {
  const mat3 inset = mat3(
    0.842479062, 0.042328242, 0.042375655,
    0.078433600, 0.878468636, 0.078433600,
    0.079223745, 0.079166127, 0.879142974
  );
  const mat3 outset = mat3(
    1.196879005, -0.052896852, -0.052971636,
    -0.098020881, 1.151903130, -0.098043450,
    -0.099029744, -0.098961177, 1.151073673
  );
  // From 10 stops under middle grey to 6.5 over it.
  vec3 x = clamp((log2(max(inset * color, 1e-10)) + 12.47393) / 16.5, 0.0, 1.0);
  x = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
  return pow(max(outset * x, 0.0), vec3(2.2));
}
