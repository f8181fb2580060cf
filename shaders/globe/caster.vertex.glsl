// Above zero within a triangle of the skirt, whose lower vertices lean out of the tile.
out float skirt;

void vertexMain(inout Vertex vertex) {
  skirt = float(min(place.x, place.y) < 0.0 || max(place.x, place.y) > 1.0);
}
