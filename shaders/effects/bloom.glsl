vec4 effectMain(vec4 color, vec2 uv) {
  return vec4(color.rgb + bloom_strength * textureLod(bloom_glow, uv, 0.0).rgb, color.a);
}
