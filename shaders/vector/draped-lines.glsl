const float MAX_FORESHORTENING = 4.0;
const float SKIRT_SLOPE = 0.15;
const float CAPPED = -2.0;

// From metres on the ground to CSS pixels, but for a rotation. `footprint` takes a pixel to the
// ground; its two stretches are held within limits, as a cliff or a grazing view has none.
mat2 pixelsFromGround(mat2 footprint, float least, float most) {
  mat2 squared = footprint * transpose(footprint);
  vec2 skew = vec2(0.5 * (squared[0].x - squared[1].y), squared[0].y);
  float spread = length(skew);
  vec2 stretches = sqrt(max(0.5 * (squared[0].x + squared[1].y) + vec2(spread, -spread), 0.0));
  vec2 scales = 1.0 / min(max(stretches, least), most);
  // `skew` points at twice the angle of the longer stretch.
  skew /= max(spread, 1e-30);
  return mat2(0.5 * (scales.x + scales.y)) +
    0.5 * (scales.x - scales.y) * mat2(skew.x, skew.y, skew.y, -skew.x);
}

// The metres that `groundUv` spans at a latitude, on a surface that is bent from 0 (the map) to 1.
vec2 tileSizeAt(float latitude, float bend) {
  float cosine = max(cos(bend * latitude), 1e-6);
  float flattening = 0.003353 * bend;
  float growth = flattening * (1.0 - cosine * cosine);
  return tileSize * vec2(cosine * (1.0 + growth), 1.0 - 2.0 * flattening + 3.0 * growth);
}

void fragmentMain(in Fragment fragment, inout Surface surface) {
  float latitude = mix(latitudes.x, latitudes.y, groundUv.y);
  vec2 trueSize = tileSizeAt(latitude, 1.0);
#ifdef ON_MAP
  vec3 up = normalize(mapUp);
  vec3 east = normalize(mapEast);
  vec2 drawnSize = tileSizeAt(latitude, 1.0 - morph);
#else
  // Stretching z by the squared ratio of the radii gives the ellipsoid's normal.
  vec3 up = normalize((frame.eye + fragment.position) * vec3(1.0, 1.0, 1.0067395));
  vec3 east = normalize(vec3(-up.y, up.x + 1e-9, 0.0));
  vec2 drawnSize = trueSize;
#endif
  vec3 toEye = towardsEye(fragment);
  float facing = max(abs(dot(up, toEye)), 1e-3);
  vec3 face = normalize(cross(dFdx(fragment.position) / pixelSize, dFdy(fragment.position) / pixelSize));
  // A skirt only fills a crack in the ground, so it is painted as level ground would be.
  face = abs(dot(up, face)) > SKIRT_SLOPE ? face : up;
  face = faceforward(face, -toEye, face);
  // A pixel's steps along the face. Derivatives would give the same for two rows, and fray the edge.
  mat2x3 steps = mat2x3(frame.right, frame.up) * (pixelSize / frame.pixelRatio);
  steps -= outerProduct(toEye, face * steps / max(dot(face, toEye), 1e-3));
  mat2 groundFromDevice = transpose(mat2x3(east, cross(east, up))) * steps;

  // A slope that falls away narrows a line, rather than smearing it over the hillside.
  float foreshortening = min(1.0 / facing, MAX_FORESHORTENING);
  mat2 pixelsFromMetres = pixelsFromGround(
    groundFromDevice * (frame.pixelRatio / pixelSize),
    0.25, min(foreshortening, coarsest / pixelSize)
  ) / pixelSize;
  mat2 pixelsFromUv = pixelsFromMetres * mat2(drawnSize.x, 0.0, 0.0, drawnSize.y);
  mat2 uvFromDevice = mat2(1.0 / drawnSize.x, 0.0, 0.0, 1.0 / drawnSize.y) * groundFromDevice;

  vec4 corners;
  int at = findCell(groundUv, corners);
  vec4 paint = vec4(0.0);
  float mostCover = 0.0;
  while (at > 0) {
    vec4 header;
    mat2 planeFromUv;
    float least;
    int found, end;
    // Most lines of a cell miss the pixel, and get no further than this loop. Of the others only the
    // nearest segment paints, so a line never blends with itself.
    do {
      header = listTexel(cells, at);
      planeFromUv = header.w < 0.0 ? mat2(trueSize.x, 0.0, 0.0, trueSize.y) : pixelsFromUv;
      found = end = at + int(header.y);
      least = 1e30;
      vec2 last = vec2(0.0);
      while (at < end) {
        vec4 point = listTexel(cells, ++at);
        vec2 next = planeFromUv * (point.xy - groundUv);
        vec3 near = nearestOn(last, next);
        float squared = dot(near.xy, near.xy);
        // A corner belongs to the segment that ends there, unless the cell has no such segment.
        bool isNearer = point.w >= 0.0 && squared < (near.z > 0.0 ? least : 0.999 * least);
        least = isNearer ? squared : least;
        found = isNearer ? at : found;
        last = next;
      }
      at = header.x < 0.0 ? 0 : end + 1;
    } while (at > 0 && least > header.w * header.w);

    int item = itemOf(header);
    Stroke stroke = strokeOf(item);
    vec4 start = listTexel(cells, found - 1);
    vec4 finish = listTexel(cells, found);
    vec4 after = listTexel(cells, min(found + 1, end));
    vec2 from = planeFromUv * (start.xy - groundUv);
    vec2 to = planeFromUv * (finish.xy - groundUv);
    vec2 direction = directionOf(from, to);
    vec3 near = nearestOn(from, to);
    float distance = sqrt(least);

    vec2 across = distance > 1e-4 ? near.xy / distance : vec2(-direction.y, direction.x);
    float widest = stroke.inMetres ? coarsest : 1.5;
    float pixel = clamp(length(across * (planeFromUv * uvFromDevice)), 1e-6, widest);
    // However far or flat it is seen, it keeps a device pixel if it is meant to have one.
    float thinnest = stroke.inMetres ? 0.5 : min(stroke.reach * frame.pixelRatio, 0.5);
    float reach = max(stroke.reach, thinnest * pixel);
    if (near.z > 1.0 && found < end && after.w >= 0.0) {
      vec2 outgoing = directionOf(to, planeFromUv * (after.xy - groundUv));
      distance = joinDistance(stroke, to, direction, outgoing);
    }
    if (start.w == CAPPED) distance = capDistance(stroke, reach, distance, from, -direction);
    if (finish.z == CAPPED) distance = capDistance(stroke, reach, distance, to, direction);

    float metres = max(finish.w, 1e-6);
    float drawn = max(length(drawnSize * (finish.xy - start.xy)), 1e-6);
    Progress progress = Progress(
      start.z, metres * clamp(near.z, 0.0, 1.0), metres / max(length(to - from), 1e-6),
      pixelSize * sqrt(max(-foreshortening * dot(toEye, frame.forward), 1.0)) * metres / drawn
    );
    vec4 color = paintStroke(item, stroke, reach, distance, pixel, progress);
    if (stroke.reach == 0.0 || least > header.w * header.w || !isMine(header)) color = vec4(0.0);
    paint += color * (1.0 - paint.a);
    // A pick goes to the topmost line that has the pixel's centre, or else to one that touches it.
    float cover = color.a > 0.0 ? (distance <= reach ? 2.0 : 1.0) : 0.0;
    if (cover > mostCover) surface.feature = item;
    mostCover = max(mostCover, cover);
    if (paint.a > 0.998) at = 0;
  }
  if (paint.a <= 0.0) discard;
  surface.color = vec4(paint.rgb / paint.a, paint.a);
}
