vec4 effectMain(vec4 color, vec2 uv) {
  float fromCentre = length(uv - 0.5) * sqrt(2.0);
  return vec4(color.rgb * (1.0 - vignette_strength * smoothstep(vignette_radius, 1.0, fromCentre)), color.a);
}
