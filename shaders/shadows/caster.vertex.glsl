// What lies between the sun and a cascade's near plane is pressed onto that plane, and still casts.
void fp_finishVertex(Vertex vertex, int slot) {
  if (frame.orthographic > 0.0) gl_Position.z = max(gl_Position.z, -0.999);
}
