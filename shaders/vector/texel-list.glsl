// An entry of a TexelList.
vec4 listTexel(sampler2D list, int index) {
  return texelFetch(list, ivec2(index & 1023, index >> 10), 0);
}
