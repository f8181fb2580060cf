// Samples the picture on a grid, two by two to a texel: log2 of exposed luminance, and a weight.
// Each is 16 bits of fixed point.
uniform sampler2D picture;
uniform sampler2D scene;
uniform sampler2D exact;
uniform highp usampler2D depths;
out uvec4 result;

uint sampleAt(vec2 corner) {
  vec2 uv = (2.0 * floor(gl_FragCoord.xy) + corner + 0.5) / grid;
  vec3 light = texelFetch(picture, fp_texelAt(textureSize(picture, 0), uv), 0).rgb;
  float luminance = luminanceOf(light);
  if (any(isnan(light)) || any(isinf(light))) return 0u;
  // What is shown exactly says nothing of the light.
  ivec2 at = fp_texelAt(textureSize(scene, 0), uv);
  float share = texelFetch(exact, at, 0).r / (fp_amountOf(texelFetch(scene, at, 0).rgb) + 1e-9);
  float weight = 1.0 - smoothstep(0.1, 0.5, share);
  // Where there is no surface, only a bright sky counts, and it belongs a stop above grey.
  bool isEmpty = uintBitsToFloat(texelFetch(depths, fp_texelAt(textureSize(depths, 0), uv), 0).r) >= NO_DEPTH;
  if (isEmpty) {
    weight *= smoothstep(0.02, 0.15, luminance);
    luminance *= 0.5;
  }
  return packUnorm2x16(vec2(log2(max(luminance, 1e-10)) / 64.0 + 0.5, weight));
}

void main() {
  result = uvec4(sampleAt(vec2(0, 0)), sampleAt(vec2(1, 0)), sampleAt(vec2(0, 1)), sampleAt(vec2(1, 1)));
}
