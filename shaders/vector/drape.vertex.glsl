// The patch defines GROUND_UV. Its vertices stay as they are, so their depth is the ground's own.
out vec2 groundUv;
out float pixelSize;

void vertexMain(inout Vertex vertex) {
  groundUv = GROUND_UV;
  pixelSize = pixelSizeAt(vertex.worldFromModel * vertex.position + vertex.origin);
}
