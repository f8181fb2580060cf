// Alpha is how much of the colour does not follow the exposure: see write-color.glsl. `gain`
// brings the rest to the exposure of the other faces.
uniform sampler2D fp_picture, fp_exact;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  vec3 color = texelFetch(fp_picture, at, 0).rgb;
  float exact = texelFetch(fp_exact, at, 0).r;
  fp_result = vec4(color * mix(gain, 1.0, min(exact / max(fp_amountOf(color), 1e-12), 1.0)), exact);
}
