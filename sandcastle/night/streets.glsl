// Damp asphalt with its markings, between blocks that are `pitch` metres apart.
in vec2 onGround;

float band(float away, float halfWidth) {
  float blur = max(fwidth(away), 1e-4);
  return clamp((halfWidth - abs(away)) / blur + 0.5, 0.0, 1.0) * min(2.0 * halfWidth / blur, 1.0);
}

void fragmentMain(in Fragment fragment, inout Surface surface) {
  vec2 aside = abs(fract(onGround / pitch + 0.5) - 0.5) * pitch;
  float across = min(aside.x, aside.y);
  float along = max(aside.x, aside.y);
  float paint = band(across, 0.12) * band(fract(along / 5.0) - 0.5, 0.3) * step(13.0, along);
  paint += band(along - 10.0, 1.5) * band(fract(across / 1.2) - 0.5, 0.25) * step(across, 6.0);
  float damp = sin(onGround.x * 0.21 + 2.0 * sin(onGround.y * 0.13)) * sin(onGround.y * 0.17);
  surface.color.rgb = mix(surface.color.rgb, vec3(0.6), paint);
  surface.roughness = 0.42 + 0.1 * damp + 0.3 * paint;
}
