in vec3 fp_position;
in vec3 fp_normal;
in vec2 fp_uv;
in vec4 fp_color;
#ifdef FP_HAS_UVS2
in vec2 fp_uv2;
#else
#define fp_uv2 fp_uv
#endif
#ifdef FP_NAMES_FEATURE
flat in int fp_feature;
#else
const int fp_feature = -1;
#endif

// Colour; emissive and alpha cut-off; metallic, roughness, and whether emissive is a luminance.
uniform vec4 fp_material[3];

#if defined(FP_SHADOWS) || defined(FP_G_BUFFER)
#define FP_MINDS_SHADOWS
uniform ivec4 fp_draw;
#endif

vec3 fp_surfaceNormal(float depth) {
#ifdef FP_HAS_NORMALS
  vec3 normal = gl_FrontFacing ? fp_normal : -fp_normal;
#else
  float scale = 1.0 / max(abs(depth), 1e-6);
  vec3 normal = cross(dFdx(fp_position) * scale, dFdy(fp_position) * scale);
#endif
  // Points and lines have no face, and turn to the viewer.
  float lengthSquared = dot(normal, normal);
  return lengthSquared > 1e-30 ? normal * inversesqrt(lengthSquared) : -frame.forward;
}

void fp_output(Fragment fragment, Surface surface);

void fp_main() {
  float depth = dot(frame.forward, fp_position);
  vec2 pixel = (gl_FragCoord.xy - frame.viewportOrigin) / frame.pixelRatio;
  Fragment fragment = Fragment(
    fp_position, fp_surfaceNormal(depth), fp_uv, fp_color, depth,
    vec2(pixel.x, frame.viewport.y - pixel.y), gl_FrontFacing, fp_uv2
  );
  Surface surface = Surface(
    fp_material[0] * fp_color, fragment.normal,
    fp_material[1].rgb * (fp_material[2].z > 0.0 ? frame.exposure : 1.0),
    fp_material[2].x, fp_material[2].y, 1.0, fp_feature, 0.0
  );
#ifdef FP_TRANSMISSION
  surface.transmission = FP_TRANSMISSION;
#endif
#ifdef FP_MAP_COUNT
  fp_applyMaps(fragment, surface);
#endif

#ifdef FP_OWNS_DEPTH
  // Every frustum rasterises the same unclipped triangle, so `depth` is the same to the bit in
  // each, and exactly one keeps the fragment. The written depth leans to the eye by half a pixel's
  // slope, so that a translucent coat on an opaque surface covers all of its samples.
  float leaning = depth - min(0.5 * fwidth(depth), 0.002 * abs(depth));
  float clipDepth = leaning * frame.depthMap.x + frame.depthMap.y;
  gl_FragDepth = 0.5 * (frame.orthographic > 0.0 ? clipDepth : clipDepth / leaning) + 0.4999997;
#endif
#ifdef FP_HAS_HOOK
  fragmentMain(fragment, surface);
#endif
#ifdef FP_OWNS_DEPTH
  if (depth < frame.depthRange.x || depth >= frame.depthRange.y) discard;
#endif
#ifdef FP_MASK
  if (surface.color.a < fp_material[1].a) discard;
#endif
#ifdef FP_MINDS_SHADOWS
  fp_receivesShadow = (fp_draw.w & FP_DRAW_UNSHADOWED) == 0;
#endif
#ifdef FP_SHADOW_STRENGTH
  surface.color.rgb *= fp_unlitShade(fragment);
#endif

  fp_output(fragment, surface);
}
