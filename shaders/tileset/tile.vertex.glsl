#ifdef BY_TEXTURE
out vec2 idUv;
#elif defined(STYLED)
out vec4 styleColor;
out float styleReplaces;
#endif
#ifdef POINTS
out float drawnSize;
#endif
#ifdef CLIPPED
out vec3 inCube;
#endif

void vertexMain(inout Vertex vertex) {
  int slot = 0;
#ifdef BY_VERTEX
  slot = int(floor(featureId + 0.5));
  vertex.feature = slot;
#endif
#ifdef BY_INSTANCE
  slot = vertex.instance;
#endif
#ifdef BY_TEXTURE
  idUv = featureUv;
#endif
#ifdef CLIPPED
  inCube = (cubeFromModel * vec4(vertex.position, 1.0)).xyz;
#endif

#ifdef POINTS
  // `pointSizes` holds the least size, the greatest, and the attenuation.
  vec3 position = vertex.worldFromModel * vertex.position + vertex.origin;
  float gap = pointSpacing * length(vertex.worldFromModel[0]) / max(pixelSizeAt(position), 1e-9);
  vertex.pointSize = max(pointSizes.x, min(pointSizes.z * gap, pointSizes.y));
#endif

#if defined(STYLED) && !defined(BY_TEXTURE)
  Style style = styleOf(slot);
  styleColor = style.color;
  styleReplaces = style.replaces;
  if (style.pointSize > 0.0) vertex.pointSize = style.pointSize;
  // A triangle with no area costs nothing, while `discard` would slow all the others.
  if (style.color.a == 0.0) vertex.position = vec3(0.0);
#endif
#ifdef POINTS
  drawnSize = vertex.pointSize;
#endif
}
