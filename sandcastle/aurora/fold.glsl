// Bends the lid, the wall and the base of a cylinder into three curtains about the Z axis, from
// 90 to 540 km above a sphere whose top is the origin.
const float EARTH_RADIUS = 6.36e6;

void vertexMain(inout Vertex vertex) {
  float ring = vertex.normal.z;
  float turn = radians(360.0) * vertex.uv.x;
  float time = 0.2 * frame.time + 2.0 * ring;
  float fold = sin(4.0 * turn + time) + 0.45 * sin(11.0 * turn - 2.0 * time);
  float fromPole = 0.39 + 0.028 * ring + 0.03 * fold;
  // Swinging back and forth along the ring makes the folds overlap, as a cloth's do.
  turn += 0.07 * cos(11.0 * turn - 2.0 * time) + 0.02 * sin(29.0 * turn + 3.0 * time);
  vec3 up = vec3(sin(fromPole) * vec2(cos(turn), sin(turn)), cos(fromPole));
  vertex.position = up * (EARTH_RADIUS + 9e4 + 4.5e5 * vertex.uv.y) - vec3(0, 0, EARTH_RADIUS);
  vertex.uv.x += 0.37 * ring;
}
