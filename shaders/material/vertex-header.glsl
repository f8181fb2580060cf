struct Vertex {
  vec3 position;
  vec3 normal;
  vec2 uv;
  vec4 color;
  float pointSize;
  int instance;
  mat3 worldFromModel;
  vec3 origin;
  int feature;
  vec2 offset;
  float lift;
  vec2 uv2;
  vec4 tangent;
};

// How many metres a CSS pixel covers at a position from the eye.
float pixelSizeAt(vec3 position) {
  float zoom = (frame.clipFromEye * vec4(frame.up, 0.0)).y;
  float depth = frame.orthographic > 0.0 ? 1.0 : dot(frame.forward, position);
  return 2.0 * depth / (abs(zoom) * frame.viewport.y);
}

// Where a position from the eye is on screen, as `fragment.pixel` counts.
vec2 pixelAt(vec3 position) {
  vec2 across = vec2(dot(frame.right, position), -dot(frame.up, position));
  return 0.5 * frame.viewport + across / pixelSizeAt(position);
}
