// The shape and colour of a line, in a plane that has the fragment at its origin. A "distance" is
// from the line's middle, and is bent at joins, caps and dashes so that the edge is at `reach`.

// The nearest point of a segment, and the share of the way to it before that is clamped.
vec3 nearestOn(vec2 from, vec2 to) {
  vec2 span = to - from;
  float share = -dot(from, span) / max(dot(span, span), 1e-20);
  return vec3(from + span * clamp(share, 0.0, 1.0), share);
}

// For a fragment in the wedge on the outside of a corner.
float joinDistance(Stroke stroke, vec2 corner, vec2 incoming, vec2 outgoing) {
  if (stroke.join == ROUND) return length(corner);
  float mitered = max(abs(crossOf(corner, incoming)), abs(crossOf(corner, outgoing)));
  float cosine = 0.5 * length(incoming + outgoing);
  if (stroke.join == MITER && cosine * MITER_LIMIT >= 1.0) return mitered;
  return max(mitered, dot(corner, directionOf(incoming, outgoing)) / max(cosine, 0.15));
}

// For any fragment of a segment that ends the line.
float capDistance(Stroke stroke, float reach, float distance, vec2 end, vec2 outwards) {
  if (stroke.cap == ROUND) return distance;
  float beyond = -dot(end, outwards);
  float across = beyond > 0.0 ? abs(crossOf(end, outwards)) : distance;
  return max(across, stroke.cap == SQUARE ? beyond : beyond + reach);
}

// The share of a pixel that a band covers. It is right for bands thinner than the pixel too.
float coverage(float distance, float reach, float pixel) {
  vec2 edges = clamp((vec2(reach, -reach) - distance) / pixel + 0.5, 0.0, 1.0);
  return edges.x - edges.y;
}

// Where a fragment is along the line: metres from the line's start to the segment's, and from there
// on; and the metres that a unit of the plane and a CSS pixel cover along it.
struct Progress {
  float start;
  float offset;
  float perUnit;
  float perPixel;
};

// Dashes are fixed to the line, and double or halve to stay about their size in pixels. They would
// otherwise stream along it as the camera moves.
float dashDistance(Stroke stroke, vec2 dash, float reach, float distance, Progress progress) {
  float octave = log2(progress.perPixel);
  float fewest = max(ceil(octave + log2(4.0 / (dash.x + dash.y))), 0.0);
  dash *= exp2(stroke.inMetres ? fewest : round(octave));
  float period = dash.x + dash.y;
  float phase = mod(mod(progress.start, period) + progress.offset + 0.5 * dash.y, period);
  float beyond = (abs(phase - 0.5 * period) - 0.5 * dash.x) / progress.perUnit;
  float radius = stroke.cap == ROUND ? min(reach, 0.5 * dash.x / progress.perUnit) : 0.0;
  vec2 outside = vec2(beyond, distance - reach) + radius;
  return length(max(outside, 0.0)) + min(max(outside.x, outside.y), 0.0) - radius + reach;
}

// The premultiplied colour. `pixel` is a device pixel across the line, in the plane's units.
vec4 paintStroke(int item, Stroke stroke, float reach, float distance, float pixel, Progress progress) {
  vec4 more = itemTexel(items, 2 * item + 1);
  if (more.w > 0.0) distance = dashDistance(stroke, more.zw, reach, distance, progress);
  vec4 color = unpackColor(stroke.packedColor.x, stroke.packedColor.y);
  vec4 outline = unpackColor(more.x, more.y);
  float inner = coverage(distance, reach * stroke.core, pixel);
  float outer = coverage(distance, reach, pixel) - inner;
  return vec4(color.rgb, 1.0) * (color.a * inner) + vec4(outline.rgb, 1.0) * (outline.a * outer);
}
