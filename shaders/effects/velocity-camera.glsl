uniform highp usampler2D fp_depth;
out uvec4 fp_result;

void main() {
  float depth = uintBitsToFloat(texelFetch(fp_depth, ivec2(gl_FragCoord.xy), 0).r);
  vec3 position = positionAt(fp_uv, depth < NO_DEPTH ? depth : 1.0);
  fp_result = fp_velocity(position, position, depth < NO_DEPTH ? 1.0 : 0.0);
}
