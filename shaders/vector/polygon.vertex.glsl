// 0 on the floor and 1 on the roof.
out float rise;

// `corner` is twice the item's index, plus one on a roof. The normal points straight up, so height
// and extrusion are a matter of the item's texel, and change without a new mesh.
void vertexMain(inout Vertex vertex) {
  vertex.feature = int(corner) >> 1;
  rise = float(int(corner) & 1);
  vec4 item = itemTexel(items, vertex.feature);
  vertex.color = unpackColor(item.x, item.y);
  vertex.position += vertex.normal * (item.z + rise * item.w);
#ifndef SHADOW_PASS
  // From afar a rasteriser cannot tell a low polygon from the ground. Lines lean twice as far.
  vertex.lift = 0.5 * pixelSizeAt(vertex.worldFromModel * vertex.position + vertex.origin);
#endif
  // Opaque and translucent items share a mesh, and each command leaves out the other's.
  if (item.y == 0.0 || (item.y < 255.0) != translucent) {
    vertex.position = vec3(0.0);
    vertex.lift = 0.0;
  }
}
