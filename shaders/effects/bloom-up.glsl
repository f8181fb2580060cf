// Blends a blurred, coarser picture over a finer one.
uniform sampler2D picture;
out vec4 result;

void main() {
  vec2 texel = 0.75 / vec2(textureSize(picture, 0));
  vec2 across = vec2(texel.x, -texel.y);
  vec3 sum = textureLod(picture, fp_uv - texel, 0.0).rgb + textureLod(picture, fp_uv + texel, 0.0).rgb
    + textureLod(picture, fp_uv - across, 0.0).rgb + textureLod(picture, fp_uv + across, 0.0).rgb;
  result = vec4(0.25 * sum, 1.0) * spread;
}
