// A texture starts at its top, and its alpha is straight.
uniform sampler2D fp_picture;
layout(location = 0) out vec4 fp_result;

void main() {
  vec4 color = textureLod(fp_picture, vec2(fp_uv.x, 1.0 - fp_uv.y), 0.0);
  fp_result = vec4(color.rgb / max(color.a, 1e-4), color.a);
}
