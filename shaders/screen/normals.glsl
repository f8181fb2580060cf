// The normal at each pixel: the G-buffer's where there is one, or else that of the depth picture.
uniform highp usampler2D fp_depth;
#ifdef FP_HAS_G_BUFFER
uniform highp usampler2D fp_geometry;
#endif
out uvec4 fp_result;

vec4 fp_pointAt(ivec2 at) {
  ivec2 size = textureSize(fp_depth, 0);
  bool isInside = all(equal(at, clamp(at, ivec2(0), size - 1)));
  float depth = min(isInside ? uintBitsToFloat(texelFetch(fp_depth, at, 0).r) : NO_DEPTH, 1e15);
  return vec4(positionAt((vec2(at) + 0.5) / vec2(size), depth), depth);
}

// Of the two neighbours, the one whose depth is nearer the middle's is on the same surface.
vec3 fp_tangent(ivec2 at, vec4 middle, ivec2 axis) {
  vec4 before = middle - fp_pointAt(at - axis);
  vec4 after = fp_pointAt(at + axis) - middle;
  return normalize(abs(before.w) < abs(after.w) ? before.xyz : after.xyz);
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  vec4 middle = fp_pointAt(at);
  vec3 normal = cross(fp_tangent(at, middle, ivec2(1, 0)), fp_tangent(at, middle, ivec2(0, 1)));
  fp_result = uvec4(packSnorm2x16(fp_flatten(middle.w < 1e15 ? normal : -frame.forward)));
#ifdef FP_HAS_G_BUFFER
  uvec4 geometry = texelFetch(fp_geometry, at, 0);
  if (abs(uintBitsToFloat(geometry.x) - middle.w) < 0.01 * abs(middle.w)) fp_result = geometry.yyyy;
#endif
}
