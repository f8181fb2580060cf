// A quad around each segment, on screen. line-mesher.ts gives the layout of `segment` and `points`.
flat out vec4 lineEnds;
flat out vec4 lineNeighbors;
flat out vec4 lineScales;
flat out int lineKinds;

const int JOINED = 0;
const int CAPPED = 1;
// The longest that a line leans towards the eye, for each metre that it has to rise.
const float MAX_LEAN = 6.0;

vec3 fromEye(Vertex vertex, vec3 point) {
#ifdef ON_MAP
  point = modelFromMap(point);
#endif
  return vertex.worldFromModel * point + vertex.origin;
}

// The shares of a segment between which it is well in front of the eye. The cut lies far beside the
// picture rather than at the near plane, where its pixel would be beyond float32.
vec2 frontPart(vec3 from, vec3 to) {
  if (frame.orthographic > 0.0) return vec2(0.0, 1.0);
  vec3 span = to - from;
  vec3 nearest = from + span * clamp(-dot(from, span) / max(dot(span, span), 1e-20), 0.0, 1.0);
  float limit = max(0.05 * length(nearest), 1e-5 * length(span));
  vec2 depths = vec2(dot(from, frame.forward), dot(to, frame.forward)) - limit;
  float share = depths.x / (depths.x - depths.y);
  if (max(depths.x, depths.y) < 0.0) return vec2(1.0, 0.0);
  return vec2(depths.x < 0.0 ? share : 0.0, depths.y < 0.0 ? share : 1.0);
}

// Where a neighbour is on screen, or as much of the way to it as is in front of the eye.
vec2 neighborOf(vec3 corner, vec3 neighbor) {
  float share = frontPart(corner, neighbor).y;
  return pixelAt(share < 1.0 ? mix(corner, neighbor, share) : neighbor);
}

// How far past its end a segment paints, as a share of the line's reach.
float overhang(Stroke stroke, int kind, vec2 direction, vec2 onwards) {
  if (kind == CAPPED) return 1.0;
  float cosine = dot(direction, onwards);
  float sine = abs(crossOf(direction, onwards));
  float tip = stroke.join == MITER ? min(sine / max(1.0 + cosine, 1e-6), MITER_LIMIT) : 0.0;
  return max(cosine > 0.0 ? sine : 1.0, tip);
}

void vertexMain(inout Vertex vertex) {
  int index = int(segment.x) >> 2;
  bool isEnd = (int(segment.x) & 2) != 0;
  float side = float(int(segment.x) & 1) * 2.0 - 1.0;
  int item = int(segment.y);
  Stroke stroke = strokeOf(item);

  vec4 first = listTexel(points, index);
  vec3 start = fromEye(vertex, first.xyz);
  vec3 end = fromEye(vertex, listTexel(points, index + 1).xyz);
  vec2 part = frontPart(start, end);
  vec3 from = part.x > 0.0 ? mix(start, end, part.x) : start;
  vec3 to = part.y < 1.0 ? mix(start, end, part.y) : end;
  vec2 sizes = vec2(pixelSizeAt(from), pixelSizeAt(to));
  int startKind = part.x > 0.0 ? CAPPED : int(segment.z) & 3;
  int endKind = part.y < 1.0 ? CAPPED : int(segment.z) >> 2;

  lineEnds = vec4(pixelAt(from), pixelAt(to));
  lineNeighbors = vec4(
    neighborOf(from, fromEye(vertex, listTexel(points, index - 1).xyz)),
    neighborOf(to, fromEye(vertex, listTexel(points, index + 2).xyz))
  );
  lineScales = vec4(sizes, first.w + part.x * segment.w, (part.y - part.x) * segment.w);
  lineKinds = startKind + 4 * endKind;

  vec3 position = isEnd ? to : from;
  float pixelSize = isEnd ? sizes.y : sizes.x;
  // A pixel more leaves room for the soft edge, and for every sample of a pixel at a join.
  float slack = 1.2 / frame.pixelRatio;
  float reach = (stroke.inMetres ? stroke.reach / pixelSize : stroke.reach) + slack;
  vec2 direction = directionOf(lineEnds.xy, lineEnds.zw);
  vec2 outwards = isEnd ? direction : -direction;
  vec2 onwards = isEnd ? directionOf(lineEnds.zw, lineNeighbors.zw) : directionOf(lineEnds.xy, lineNeighbors.xy);
  float past = isEnd || startKind != JOINED ? overhang(stroke, isEnd ? endKind : startKind, outwards, onwards) : 0.0;
  vec2 offset = vec2(-direction.y, direction.x) * side * reach + outwards * (past * reach + slack);

  // The lower half of a line that lies on level ground would be under it. It leans towards the eye
  // until it is not, and by a pixel more for the sag of its chords.
#ifdef ON_MAP
  vec3 up = mapUp;
#else
  vec3 up = normalize(frame.eye + position);
#endif
  float sine = -dot(up, frame.orthographic > 0.0 ? frame.forward : normalize(position));
  float below = max(dot(up, frame.up * offset.y - frame.right * offset.x), 0.0) + 1.0;
  float lean = smoothstep(-0.05, 0.0, sine) / max(sine, 1.0 / MAX_LEAN);
  float lift = max(below * lean, 1.0) * pixelSize;

  bool isShown = stroke.reach > 0.0 && part.x < part.y;
  vertex.worldFromModel = mat3(1.0);
  vertex.origin = vec3(0.0);
  vertex.position = isShown ? position : -frame.forward;
  vertex.offset = isShown ? offset : vec2(0.0);
  vertex.lift = isShown ? min(lift, 0.5 * length(position)) : 0.0;
  vertex.feature = item;
}
