// One triangle that covers the target, at the far plane.
out vec2 fp_uv;

void main() {
  fp_uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(fp_uv * 2.0 - 1.0, 1.0, 1.0);
}
