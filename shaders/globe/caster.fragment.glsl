in float skirt;

void fragmentMain(in Fragment fragment, inout Surface surface) {
  if (skirt > 0.0) discard;
}
