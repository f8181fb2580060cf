vec4 effectMain(vec4 color, vec2 uv) {
  vec2 reach = outline_width / frame.viewport;
  vec2 around = vec2(0.0);
  // Twelve taps at the full width, and four at half of it for things that are thinner.
  for (int i = 0; i < 16; i++) {
    float angle = i < 12 ? radians(30.0) * float(i) : radians(90.0) * float(i);
    vec2 away = vec2(cos(angle), sin(angle)) * reach * (i < 12 ? 1.0 : 0.5);
    around = max(around, textureLod(outline_mask, uv + away, 0.0).rg);
  }
  vec2 edge = around * (1.0 - textureLod(outline_mask, uv, 0.0).rg);
  float alpha = outline_color.a * max(edge.r, edge.g * outline_hiddenOpacity);
  return mix(color, vec4(outline_color.rgb, 1.0), alpha);
}
