struct Style {
  vec4 color;
  // 1 where the colour takes the place of the tile's own, and 0 where it multiplies that.
  float replaces;
  // In CSS pixels; 0 where the style has none.
  float pointSize;
};

// A feature that this command does not draw, being hidden or the other command's, has an alpha of 0.
Style styleOf(int slot) {
  int texel = 2 * (slot >= 0 && slot < styleCount ? slot : styleCount);
  int width = textureSize(styles, 0).x;
  ivec2 at = ivec2(texel % width, texel / width);
  vec4 color = texelFetch(styles, at, 0);
  vec4 more = texelFetch(styles, at + ivec2(1, 0), 0);
  bool isDrawn = color.a >= alphaRange.x && color.a <= alphaRange.y;
  return Style(vec4(srgbToLinear(color.rgb), isDrawn ? color.a : 0.0), more.r, more.g * 255.0 / 4.0);
}
