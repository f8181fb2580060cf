// How open each pixel is: the share of points around it that do not rise above its tangent plane.
uniform highp usampler2D depths;
uniform highp usampler2D normals;
out vec4 result;

const int TAPS = 10;

// At the texel's very centre, so that the points of a plane lie in it.
vec4 pointAt(vec2 uv) {
  ivec2 size = textureSize(depths, 0);
  ivec2 at = fp_texelAt(size, uv);
  float depth = min(uintBitsToFloat(texelFetch(depths, at, 0).r), 1e15);
  return vec4(positionAt((vec2(at) + 0.5) / vec2(size), depth), depth);
}

void main() {
  vec4 middle = pointAt(fp_uv);
  uint word = texelFetch(normals, fp_texelAt(textureSize(normals, 0), fp_uv), 0).r;
  vec3 normal = fp_unflatten(unpackSnorm2x16(word));
  float pictureHeight = 2.0 * frame.halfSize.y * (frame.orthographic > 0.0 ? 1.0 : middle.w);
  float metres = min(reach * pictureHeight, maxDistance);
  vec2 span = metres / pictureHeight * vec2(frame.halfSize.y / frame.halfSize.x, 1.0);

  // Each pixel of a 3 x 3 block turns the spiral by its own angle, and the blur averages the block.
  ivec2 cell = ivec2(gl_FragCoord.xy) % 3;
  float phase = (float((cell.x * 4 + cell.y * 3) % 9) + 0.5) / 9.0;
  vec2 direction = vec2(cos(25.133 * phase), sin(25.133 * phase));
  const mat2 GOLDEN_TURN = mat2(-0.737369, 0.675490, -0.675490, -0.737369);
  float hidden = 0.0;
  for (int i = 0; i < TAPS; i++) {
    direction = GOLDEN_TURN * direction;
    vec3 away = (pointAt(fp_uv + direction * span * (float(i) + phase) / float(TAPS)).xyz - middle.xyz) / metres;
    away = clamp(away, -1e6, 1e6);
    float squared = dot(away, away);
    // The margins cover the rounding of normals and of the depth buffer.
    float rise = (dot(away, normal) - 3e-4 * abs(middle.w) / metres) * inversesqrt(squared + 1e-4) - 0.12;
    hidden += max(rise, 0.0) * clamp(1.3 - 0.25 * squared, 0.0, 1.0);
  }
  result = vec4(middle.w < 1e15 ? exp2(-4.0 * strength * hidden / float(TAPS)) : 1.0);
}
