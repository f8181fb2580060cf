// The depth of a pixel that shows no surface.
const float NO_DEPTH = 1e30;

// The position from the eye of a point in the picture, at a depth along the view direction.
vec3 positionAt(vec2 uv, float depth) {
  vec2 aside = (uv * 2.0 - 1.0) * frame.halfSize * (frame.orthographic > 0.0 ? 1.0 : depth);
  return frame.right * aside.x + frame.up * aside.y + frame.forward * depth;
}

// Where a position from the eye is in the picture.
vec2 uvOf(vec3 position) {
  float scale = frame.orthographic > 0.0 ? 1.0 : dot(position, frame.forward);
  return vec2(dot(position, frame.right), dot(position, frame.up)) / (frame.halfSize * scale) * 0.5 + 0.5;
}

float luminanceOf(vec3 color) {
  return dot(color, vec3(0.2126, 0.7152, 0.0722));
}

ivec2 fp_texelAt(ivec2 size, vec2 uv) {
  return clamp(ivec2(uv * vec2(size)), ivec2(0), size - 1);
}
