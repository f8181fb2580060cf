// The segment's ends and their neighbours in CSS pixels; the metres a pixel at each end, the metres
// along the line at the start, and its length; and how each end goes on.
flat in vec4 lineEnds;
flat in vec4 lineNeighbors;
flat in vec4 lineScales;
flat in int lineKinds;

const int JOINED = 0;
const int CAPPED = 1;
const int CUT = 2;

// Where another mesh goes on with the line, the two meet square to its tangent.
bool isPastCut(vec2 end, vec2 onwards, bool isAtEnd, float reach) {
  return dot(end, onwards - end) < 0.0 && (isAtEnd || length(end) < reach);
}

void fragmentMain(in Fragment fragment, inout Surface surface) {
  int item = surface.feature;
  Stroke stroke = strokeOf(item);
  vec2 before = lineNeighbors.xy - fragment.pixel;
  vec2 from = lineEnds.xy - fragment.pixel;
  vec2 to = lineEnds.zw - fragment.pixel;
  vec2 after = lineNeighbors.zw - fragment.pixel;
  int startKind = lineKinds & 3;
  int endKind = lineKinds >> 2;

  vec3 near = nearestOn(from, to);
  float distance = length(near.xy);
  float share = clamp(near.z, 0.0, 1.0);
  // It is the inverse of depth that runs evenly across the screen.
  float pixelSize = 1.0 / mix(1.0 / lineScales.x, 1.0 / lineScales.y, share);
  float pixel = 1.0 / frame.pixelRatio;
  float reach = stroke.inMetres ? max(stroke.reach / pixelSize, 0.5 * pixel) : stroke.reach;

  // Of two segments that meet, the nearer one paints, and the first has the wedge between them.
  // So they leave no gap, and do not blend twice.
  vec3 nearBefore = nearestOn(before, from);
  vec3 nearAfter = nearestOn(to, after);
  bool isOfBefore = near.z <= 0.0 || (nearBefore.z < 1.0 && length(nearBefore.xy) < distance);
  bool isOfAfter = nearAfter.z > 0.0 && (near.z >= 1.0 || length(nearAfter.xy) <= distance);
  if ((startKind == JOINED && isOfBefore) || (endKind == JOINED && isOfAfter)) discard;
  if (startKind == CUT && isPastCut(from, before, near.z < 0.0, reach + pixel)) discard;
  if (endKind == CUT && isPastCut(to, after, near.z > 1.0, reach + pixel)) discard;

  vec2 direction = directionOf(from, to);
  if (endKind == JOINED && near.z > 1.0) {
    distance = joinDistance(stroke, to, direction, directionOf(to, after));
  }
  if (startKind == CAPPED) distance = capDistance(stroke, reach, distance, from, -direction);
  if (endKind == CAPPED) distance = capDistance(stroke, reach, distance, to, direction);

  float metres = max(lineScales.w, 1e-6);
  vec2 ratios = pixelSize / lineScales.xy;
  float perPixel = metres * ratios.x * ratios.y / max(length(to - from), 1e-6);
  Progress progress = Progress(lineScales.z, metres * share * ratios.y, perPixel, perPixel);
  vec4 paint = paintStroke(item, stroke, reach, distance, pixel, progress);
  if (paint.a <= 0.0) discard;
  surface.color = vec4(paint.rgb / paint.a, paint.a);
}
