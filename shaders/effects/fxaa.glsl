float fxaa_luma(vec4 color) {
  return sqrt(dot(color.rgb, vec3(0.299, 0.587, 0.114)));
}

// After Lottes: blur along an edge, as far as the blur stays within the brightness around it.
vec4 effectMain(vec4 color, vec2 uv) {
  vec2 texel = pixelSize();
  vec4 corners = vec4(
    fxaa_luma(colorAt(uv + texel * vec2(-0.5, -0.5))), fxaa_luma(colorAt(uv + texel * vec2(0.5, -0.5))),
    fxaa_luma(colorAt(uv + texel * vec2(-0.5, 0.5))), fxaa_luma(colorAt(uv + texel * vec2(0.5, 0.5)))
  );
  float middle = fxaa_luma(color);
  float lowest = min(middle, min(min(corners.x, corners.y), min(corners.z, corners.w)));
  float highest = max(middle, max(max(corners.x, corners.y), max(corners.z, corners.w)));
  if (highest - lowest < max(0.04, highest * 0.125)) return color;

  vec2 gradient = vec2(dot(corners, vec4(-1, 1, -1, 1)), dot(corners, vec4(-1, -1, 1, 1)));
  vec2 along = vec2(gradient.y, -gradient.x) / max(length(gradient), 1e-6);
  vec2 reach = clamp(along / max(8.0 * min(abs(along.x), abs(along.y)), 1e-3), -2.0, 2.0) * 2.0;
  vec4 near = colorAt(uv - along * texel * 0.5) + colorAt(uv + along * texel * 0.5);
  vec4 wide = (near + colorAt(uv - reach * texel) + colorAt(uv + reach * texel)) * 0.25;
  float luma = fxaa_luma(wide);
  return luma < lowest || luma > highest ? near * 0.5 : wide;
}
