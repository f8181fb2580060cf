// Averages the 3 x 3 pixels around each, leaving out those of other surfaces.
uniform sampler2D openness;
uniform highp usampler2D depths;
out vec4 result;

float depthAt(vec2 uv) {
  return uintBitsToFloat(texelFetch(depths, fp_texelAt(textureSize(depths, 0), uv), 0).r);
}

void main() {
  vec2 texel = 1.0 / vec2(textureSize(openness, 0));
  float middle = depthAt(fp_uv);
  float tolerance = reach * 4.0 * frame.halfSize.y * (frame.orthographic > 0.0 ? 1.0 : middle);
  vec2 sum = vec2(0.0);
  for (int i = 0; i < 9; i++) {
    vec2 uv = fp_uv + texel * vec2(i % 3 - 1, i / 3 - 1);
    float weight = max(1.0 - abs(depthAt(uv) - middle) / tolerance, 0.0);
    sum += weight * vec2(textureLod(openness, uv, 0.0).r, 1.0);
  }
  result = vec4(sum.x / sum.y);
}
