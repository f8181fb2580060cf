// A stage's output in colours, as the four bytes of a word. `FP_SHOWN` turns `value` into them.
uniform highp FP_SAMPLER fp_output;
out uvec4 fp_result;

void main() {
  FP_VALUE value = texelFetch(fp_output, fp_texelAt(textureSize(fp_output, 0), vec2(fp_uv.x, 1.0 - fp_uv.y)), 0);
  uvec3 bytes = uvec3(clamp(FP_SHOWN, 0.0, 1.0) * 255.0 + 0.5);
  fp_result = uvec4(bytes.r | bytes.g << 8 | bytes.b << 16 | 0xff000000u);
}
