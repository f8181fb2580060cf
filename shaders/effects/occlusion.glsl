vec4 effectMain(vec4 color, vec2 uv) {
  float openness = depthAt(uv) < NO_DEPTH ? textureLod(occlusion_openness, uv, 0.0).r : 1.0;
  return vec4(color.rgb * openness, color.a);
}
