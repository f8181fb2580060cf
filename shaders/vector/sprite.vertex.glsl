// Radians clockwise from the top of the screen to a heading on the ground.
float onScreen(Marker marker, float heading) {
  vec3 along = sin(heading) * marker.east + cos(heading) * cross(marker.up, marker.east);
  if (frame.orthographic == 0.0) {
    along -= marker.position * dot(along, frame.forward) / dot(marker.position, frame.forward);
  }
  return atan(dot(along, frame.right), dot(along, frame.up) + 1e-12);
}

void vertexMain(inout Vertex vertex) {
  Marker marker;
  if (!findMarker(vertex, 4, marker)) return;
  vec4 pose = itemTexel(styles, marker.style + 1);
  vec4 box = itemTexel(styles, marker.style + 2);
  vec4 texels = itemTexel(styles, marker.style + 3);
  vertex.color = marker.color;
  vertex.uv = (texels.xy + marker.corner * texels.zw) / vec2(textureSize(atlas, 0));

  float angle = (marker.flags & FROM_NORTH) != 0 ? onScreen(marker, pose.z) : pose.z;
  mat2 turn = angle == 0.0 ? mat2(1.0) : mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
  vec2 middle = pose.xy + turn * (box.xy + 0.5 * box.zw);
  vec2 extent = 0.5 * (abs(turn[0]) * box.z + abs(turn[1]) * box.w);
  vertex.offset = pose.xy + turn * (box.xy + marker.corner * box.zw);
  if ((marker.flags & SNAPPED) != 0) {
    // Its texels are device pixels, and stay sharp only if they fall on them.
    vec2 start = (pixelAt(marker.position) + pose.xy + box.xy) * frame.pixelRatio;
    vertex.offset += (floor(start + 0.51) - start) / frame.pixelRatio;
  }
  vec2 reach = abs(middle) + extent;
  vertex.lift = liftOf(marker, vertex.feature, max(reach.x, reach.y), max(middle.y + extent.y, 0.0));
}
