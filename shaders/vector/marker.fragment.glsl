// The solid part of a marker is drawn first and writes depth; its soft edge follows, and does not.
void keepPart(float alpha) {
  bool isSolid = alpha > 0.995;
  if (alpha < 0.004 || (part == SOLID_PART && !isSolid) || (part == SOFT_PART && isSolid)) discard;
}
