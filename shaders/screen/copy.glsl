// Starts a scene from a finished picture, all of which counts as exact.
uniform sampler2D fp_picture;
layout(location = 0) out vec4 fp_result;
layout(location = 1) out vec4 fp_exact;

void main() {
  fp_result = textureLod(fp_picture, fp_uv, 0.0);
  fp_exact = vec4(fp_amountOf(fp_result.rgb));
}
