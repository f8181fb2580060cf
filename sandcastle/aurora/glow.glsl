// Rays that are brightest near their lower edge, and that daylight outshines.
void fragmentMain(in Fragment fragment, inout Surface surface) {
  float turn = radians(360.0) * fragment.uv.x;
  float height = fragment.uv.y;
  float time = frame.time;
  float rays = sin(190.0 * turn + 4.0 * sin(31.0 * turn + 0.7 * time)) * sin(67.0 * turn - time);
  float surge = 0.6 + 0.4 * sin(7.0 * turn + 0.5 * time);
  float fade = max(1.0 - height / (0.85 + 0.15 * rays), 0.0);
  float glow = smoothstep(0.0, 0.2, height) * fade * fade * surge * (0.85 + 0.15 * rays);
  float sunHeight = dot(normalize(frame.eye + fragment.position), frame.sunDirection);
  float night = 1.0 - smoothstep(-0.08, 0.12, sunHeight);
  vec3 color = mix(low.rgb, high.rgb, smoothstep(0.15, 0.7, height));
  surface.color = vec4(color, 0.55 * glow * night);
}
