// Each table has its size and the two ends of its domain, in the vectors of a mat3.
vec3 grading_indexIn(mat3 table, vec3 color) {
  return clamp((color - table[1]) / (table[2] - table[1]), 0.0, 1.0) * (table[0] - 1.0);
}

#ifdef GRADING_CURVES
vec3 grading_alongCurves(vec3 color) {
  vec3 index = grading_indexIn(grading_curvesShape, color);
  for (int i = 0; i < 3; i++) {
    int at = int(index[i]);
    int next = min(at + 1, int(grading_curvesShape[0].x) - 1);
    vec4 from = texelFetch(grading_curves, ivec2(at & 255, at >> 8), 0);
    color[i] = mix(from, texelFetch(grading_curves, ivec2(next & 255, next >> 8), 0), fract(index[i]))[i];
  }
  return color;
}
#endif

#ifdef GRADING_LATTICE
vec3 grading_inPlane(vec2 index, int blue) {
  int size = int(grading_latticeShape[0].x);
  int side = textureSize(grading_lattice, 0).x;
  int columns = side / size;
  vec2 corner = vec2(size * ivec2(blue % columns, blue / columns));
  return textureLod(grading_lattice, (corner + index + 0.5) / float(side), 0.0).rgb;
}

vec3 grading_inLattice(vec3 color) {
  vec3 index = grading_indexIn(grading_latticeShape, color);
  return mix(grading_inPlane(index.rg, int(index.b)), grading_inPlane(index.rg, int(ceil(index.b))), fract(index.b));
}
#endif

vec4 effectMain(vec4 color, vec2 uv) {
  float alpha = color.a > 0.0 ? color.a : 1.0;
  vec3 graded = max(grading_balance * color.rgb / alpha, 1e-9);
  graded = 0.18 * pow(graded / 0.18, vec3(grading_contrast));
  graded = max(mix(vec3(luminanceOf(graded)), graded, grading_saturation), 0.0);
#if defined(GRADING_CURVES) || defined(GRADING_LATTICE)
  vec3 encoded = linearToSrgb(graded);
#ifdef GRADING_CURVES
  encoded = grading_alongCurves(encoded);
#endif
#ifdef GRADING_LATTICE
  encoded = grading_inLattice(encoded);
#endif
  graded = mix(graded, srgbToLinear(encoded), grading_lutStrength);
#endif
  return vec4(graded * alpha, color.a);
}
