void fragmentMain(in Fragment fragment, inout Surface surface) {
  surface.color *= textureLod(atlas, fragment.uv, 0.0);
  // A label is hit between its letters too.
  if (part == WHOLE_BOX) surface.color.a = isPicking ? 1.0 : surface.color.a;
  keepPart(surface.color.a);
}
