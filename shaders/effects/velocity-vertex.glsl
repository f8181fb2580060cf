uniform highp usampler2D fp_shifts;
out vec3 fp_shift;

void fp_finishVertex(Vertex vertex, int slot) {
  int first = 3 * (int(motion.firstShift) + slot);
  for (int row = 0; row < 3; row++) {
    fp_shift[row] = dot(uintBitsToFloat(texelFetch(fp_shifts, fp_texel(first + row), 0)), vec4(fp_position, 1.0));
  }
}
