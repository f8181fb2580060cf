// The patch defines GROUND_UV. Its vertices stay as they are, so their depth is the ground's own.
out vec2 groundUv;
out float pixelSize;
out float skirt;

void vertexMain(inout Vertex vertex) {
  groundUv = GROUND_UV;
  skirt = float(groundUv != clamp(groundUv, -1e-4, 1.0001));
  pixelSize = pixelSizeAt(vertex.worldFromModel * vertex.position + vertex.origin);
}
