in float rise;

// Walls share their vertices with the roof and the floor, and take their normal from the face.
void fragmentMain(in Fragment fragment, inout Surface surface) {
  float scale = 1.0 / max(abs(fragment.depth), 1e-6);
  vec3 face = cross(dFdx(fragment.position) * scale, dFdy(fragment.position) * scale);
  bool isLevel = fwidth(rise) < 1e-5 && abs(rise - 0.5) > 0.4999;
  if (!isLevel) surface.normal = face * inversesqrt(max(dot(face, face), 1e-37));
  else if (rise < 0.5) surface.normal = -fragment.normal;
}
