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
};
