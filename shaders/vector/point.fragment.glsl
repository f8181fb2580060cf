in vec4 disc;
in vec4 outline;

void fragmentMain(in Fragment fragment, inout Surface surface) {
  vec2 radii = disc.zw * frame.pixelRatio;
  float away = distance(fragment.pixel, disc.xy) * frame.pixelRatio;
  // A disc smaller than a pixel keeps that size and fades instead, so that it does not twinkle.
  vec2 covered = clamp(max(radii, 0.5) + 0.5 - away, 0.0, 1.0) * min(4.0 * radii * radii, 1.0);
  float fill = covered.x * surface.color.a;
  float ring = (covered.y - covered.x) * outline.a;
  keepPart(fill + ring);
  surface.color = vec4((fill * surface.color.rgb + ring * outline.rgb) / (fill + ring), fill + ring);
}
