// What points, billboards and labels share. A vertex knows only its slot in a chunk, and its corner.

// sin(x) and 1 - cos(x), by their series: a GPU's own have no digits left for small angles.
vec2 turnBy(float x) {
  float squared = 0.25 * x * x;
  vec2 series = vec2(1.0);
  for (float n = 12.0; n > 0.0; n -= 2.0) series = 1.0 - series * squared * (1.0 / (n * (n + vec2(1.0, -1.0))));
  float halfSine = 0.5 * x * series.x;
  return 2.0 * halfSine * vec2(series.y, halfSine);
}

struct Marker {
  // Its first texel in `styles`, and what that holds.
  int style;
  int flags;
  vec4 color;
  // From the eye.
  vec3 position;
  vec3 east;
  vec3 up;
  float height;
  // From (0, 0) at the top left to (1, 1).
  vec2 corner;
};

// Model space has its origin at the chunk's, z along the Earth's axis and y east. All is worked out
// as a difference from that origin, so float32 is the more exact the nearer a marker is to it.
void standAt(vec3 place, inout Vertex vertex, inout Marker marker) {
#ifdef ON_MAP
  vertex.position = modelFromMap(place);
  vec3 east = vec3(0.0, 1.0, 0.0);
  vec3 up = vec3(origin.y, 0.0, origin.x);
#else
  vec2 across = turnBy(radians(place.x));
  vec2 along = turnBy(radians(place.y));
  // How the sine and cosine of the latitude change, and N = radius / root with them.
  vec2 change = vec2(origin.y, -origin.x) * along.x - origin.xy * along.y;
  vec2 latitude = origin.xy + change;
  vec2 sines = vec2(origin.x, latitude.x);
  vec2 roots = sqrt(1.0 - ECCENTRICITY_SQUARED * sines * sines);
  float growth = RADIUS * ECCENTRICITY_SQUARED * change.x * (sines.x + sines.y);
  growth /= roots.x * roots.y * (roots.x + roots.y);
  // From the equator's plane and from the axis.
  vec2 shares = vec2(1.0 - ECCENTRICITY_SQUARED, 1.0);
  vec2 radii = shares * RADIUS / roots.x + origin.z;
  vec2 moved = radii * change + (shares * growth + place.z) * latitude;
  float fromAxis = radii.y * origin.y + moved.y;
  vertex.position = vec3(moved.y - fromAxis * across.y, fromAxis * across.x, moved.x);
  vec3 east = vec3(-across.x, 1.0 - across.y, 0.0);
  vec3 up = vec3(latitude.y * east.y, latitude.y * across.x, latitude.x);
#endif
  marker.position = vertex.worldFromModel * vertex.position + vertex.origin;
  marker.east = vertex.worldFromModel * east;
  marker.up = vertex.worldFromModel * up;
  marker.height = origin.z + place.z;
}

// The sine of the eye's angle above a marker's horizon.
float elevationOfEye(Marker marker) {
  return -dot(marker.up, frame.orthographic > 0.0 ? frame.forward : normalize(marker.position));
}

// Whether the line of sight dips below sea level. The depth buffer alone would let the part of a
// marker that sticks out beyond the limb show.
bool isBehindPlanet(Marker marker) {
#ifdef ON_MAP
  return false;
#else
  float sine = elevationOfEye(marker);
  float radius = RADIUS + marker.height;
  float dip = radius * sine * sine / (1.0 + sqrt(max(1.0 - sine * sine, 0.0)));
  bool isPassed = frame.orthographic > 0.0 || -sine * radius < length(marker.position);
  return hasGround && sine < 0.0 && isPassed && dip > max(marker.height, 0.0) + 1.0;
#endif
}

// Returns whether there is a marker to draw. If not, the vertex is off the screen.
bool findMarker(inout Vertex vertex, int texelsPerItem, out Marker marker) {
  int code = int(slotAndCorner);
  vec4 place = itemTexel(places, code >> 2);
  vertex.feature = int(place.w) - 1;
  vertex.position = vec3(0.0);
  vertex.offset = vec2(-1e6);
  marker.corner = vec2(code & 1, (code >> 1) & 1);
  marker.style = vertex.feature * texelsPerItem;
  if (vertex.feature < 0) return false;
  vec4 style = itemTexel(styles, marker.style);
  marker.flags = int(style.y) >> 8;
  if ((marker.flags & SHOWN) == 0) return false;
  marker.color = unpackColor(style.x, float(int(style.y) & 255));
  standAt(place.xyz, vertex, marker);
  float away = frame.orthographic > 0.0 ? planDistance : length(marker.position);
  bool isInFront = frame.orthographic > 0.0 || dot(frame.forward, marker.position) > 0.0;
  return isInFront && away >= style.z && away <= style.w && !isBehindPlanet(marker);
}

// A marker faces the eye and has one depth, so the ground around it would cut into it. It comes
// forward by enough for a steep slope and, the lower the eye, for the ground below it on screen.
// `reach` and `below` are how many pixels it covers in any direction, and downwards.
float liftOf(Marker marker, int index, float reach, float below) {
  float pixel = pixelSizeAt(marker.position);
  float sine = max(abs(elevationOfEye(marker)), 1e-3);
  bool isGrounded = (marker.flags & CLAMPED) != 0 || marker.height < below * pixel;
  float steepest = isGrounded && frame.orthographic == 0.0 ? GRAZING_LIFT : AIRBORNE_LIFT;
  float cotangent = min(sqrt(max(1.0 - sine * sine, 0.0)) / sine, steepest);
  // Among markers at much the same depth, the later is on top, whatever the rounding.
  float order = ORDER_LIFT * float(index) / itemCount;
  float pixels = SLOPE_LIFT * reach + order + (hasGround ? below * cotangent : 0.0);
  return frame.orthographic > 0.0 ? pixels * pixel : min(pixels * pixel, MAX_LIFT * length(marker.position));
}
