// Its middle on screen, and the radii of its fill and of its outline.
out vec4 disc;
out vec4 outline;

void vertexMain(inout Vertex vertex) {
  Marker marker;
  disc = outline = vec4(0.0);
  if (!findMarker(vertex, 2, marker)) return;
  vec4 style = itemTexel(styles, marker.style + 1);
  float radius = 0.5 * style.x + style.y;
  disc = vec4(pixelAt(marker.position), 0.5 * style.x, radius);
  vertex.color = marker.color;
  outline = style.y > 0.0 ? unpackColor(style.z, style.w) : marker.color;
  // Half a device pixel more on each side holds the smooth edge.
  vertex.pointSize = max(2.0 * radius * frame.pixelRatio, 1.0) / frame.pixelRatio + 1.0 / frame.pixelRatio;
  vertex.offset = isQuad ? (marker.corner - 0.5) * vertex.pointSize : vec2(0.0);
  vertex.lift = liftOf(marker, vertex.feature, radius, radius);
}
