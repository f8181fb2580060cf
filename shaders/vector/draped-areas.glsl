// Four samples a pixel are each inside an area or not. Unlike a coverage from the distance to an
// edge, that leaves no seam between neighbours.
const vec4 SAMPLES_X = vec4(-0.125, 0.375, 0.125, -0.375);
const vec4 SAMPLES_Y = vec4(-0.375, -0.125, 0.375, 0.125);

void fragmentMain(in Fragment fragment, inout Surface surface) {
  vec2 right = dFdx(groundUv);
  vec2 up = dFdy(groundUv);
  vec4 corners;
  int at = findCell(groundUv, corners);
  // An edge that lies on the tile's own, as at the antimeridian, must not get a sample on it.
  corners += vec4(2e-6, 2e-6, -2e-6, -2e-6);
  vec4 u = clamp(groundUv.x + SAMPLES_X * right.x + SAMPLES_Y * up.x, corners.x, corners.z);
  vec4 v = clamp(groundUv.y + SAMPLES_X * right.y + SAMPLES_Y * up.y, corners.y, corners.w);

  vec4 clear = vec4(1.0);
  vec4 paint = vec4(0.0);
  float mostSamples = 0.0;
  while (at > 0) {
    vec4 header, inside;
    // Most areas of a cell miss the pixel, and get no further than this loop.
    do {
      header = listTexel(cells, at);
      int end = at + int(header.y);
      inside = vec4(end == at);
      vec4 from = vec4(0.0);
      while (at < end) {
        vec4 to = listTexel(cells, ++at);
        vec4 spans = abs(step(from.y, v) - step(to.y, v));
        vec4 side = (u - from.x) * (to.y - from.y) - (v - from.y) * (to.x - from.x);
        inside = abs(inside - spans * step(0.0, side * (to.y - from.y)) * step(0.0, to.w));
        from = to;
      }
      at = header.x < 0.0 ? 0 : end + 1;
    } while (at > 0 && inside == vec4(0.0));

    vec4 color = itemTexel(items, itemOf(header));
    if (color.a == 0.0 || !isMine(header)) inside = vec4(0.0);
    paint += vec4(srgbToLinear(color.rgb), 1.0) * dot(clear * inside, vec4(0.25 * color.a));
    clear *= 1.0 - inside * color.a;
    // A pick goes to the topmost area that has half the pixel, or else to whichever has any.
    float samples = min(dot(inside, vec4(1.0)), 2.0);
    if (samples > mostSamples) surface.feature = itemOf(header);
    mostSamples = max(mostSamples, samples);
    if (paint.a > 0.998) at = 0;
  }
  if (paint.a == 0.0) discard;
  surface.color = vec4(paint.rgb / paint.a, paint.a);
}
