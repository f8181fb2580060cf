// What draped lines and areas share. drape-item.ts and cell-tree.ts give the layout of `cells`.
in vec2 groundUv;
in float pixelSize;
// Other than 0 in the triangles that reach out of the patch, to hide cracks.
in float skirt;

// Returns where the list of a place's cell begins, or 0 if it has none, and the cell's corners.
int findCell(vec2 uv, out vec4 corners) {
  ivec2 place = clamp(ivec2(uv * 256.0), 0, 255);
  int child = 0;
  int shift = 8;
  do {
    shift--;
    ivec2 side = (place >> shift) & 1;
    vec4 node = listTexel(cells, child);
    vec2 row = side.y == 0 ? node.xy : node.zw;
    child = int(side.x == 0 ? row.x : row.y);
  } while (child > 0 && shift > 0);
  corners = vec4(((place >> shift).xyxy + ivec4(0, 0, 1, 1)) << shift) / 256.0;
#ifdef ON_MAP
  // In 2D a skirt lies level with the next patch, and would be painted on top of it.
  if (skirt != 0.0 && frame.orthographic > 0.0) return 0;
#endif
  return -child;
}

int itemOf(vec4 header) {
  return int(header.x < 0.0 ? -1.0 - header.x : header.x);
}

// Whether this draw is the one to paint an item.
bool isMine(vec4 header) {
  return header.z >= lowest && header.z <= highest && !isFeatureSkipped(itemOf(header));
}
