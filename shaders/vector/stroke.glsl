// How a line looks, as strokes.ts packs it.
const int ROUND = 0;
const int MITER = 1;
const int SQUARE = 2;
const float MITER_LIMIT = 4.0;

struct Stroke {
  // From the middle to the outer edge of the outline; 0 if it is hidden.
  float reach;
  // How much of that is the line itself.
  float core;
  int join;
  int cap;
  bool inMetres;
  vec2 packedColor;
};

Stroke strokeOf(int item) {
  vec4 texel = itemTexel(items, 2 * item);
  int bits = int(texel.y);
  vec2 color = vec2(texel.x, bits & 255);
  return Stroke(texel.z, texel.w, (bits >> 8) & 3, (bits >> 10) & 3, bits >= 4096, color);
}

vec2 directionOf(vec2 from, vec2 to) {
  float squared = dot(to - from, to - from);
  return squared > 1e-12 ? (to - from) * inversesqrt(squared) : vec2(1.0, 0.0);
}

float crossOf(vec2 a, vec2 b) {
  return a.x * b.y - a.y * b.x;
}
