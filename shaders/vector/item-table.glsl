// A texel of an ItemTable: the item's index times the texels an item, plus which of those.
vec4 itemTexel(sampler2D table, int texel) {
  int width = textureSize(table, 0).x;
  return texelFetch(table, ivec2(texel & (width - 1), texel / width), 0);
}

// The linear colour of what packRgb gave, and an alpha from 0 to 255.
vec4 unpackColor(float rgb, float alpha) {
  vec3 bytes = vec3((ivec3(rgb) >> ivec3(0, 8, 16)) & 255);
  return vec4(srgbToLinear(bytes / 255.0), alpha / 255.0);
}
