in vec3 fp_position;
in vec3 fp_normal;
in vec2 fp_uv;
in vec4 fp_color;
flat in int fp_feature;

// Colour; emissive and alpha cut-off; metallic and roughness.
uniform vec4 fp_material[3];

#ifdef FP_PICK
flat in uint fp_id;
in vec3 fp_unlifted;
out uvec4 fp_result;
#else
out vec4 fp_result;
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

void main() {
  float depth = dot(frame.forward, fp_position);
  vec2 pixel = (gl_FragCoord.xy - frame.viewportOrigin) / frame.pixelRatio;
  Fragment fragment = Fragment(
    fp_position, fp_surfaceNormal(depth), fp_uv, fp_color, depth,
    vec2(pixel.x, frame.viewport.y - pixel.y), gl_FrontFacing
  );
  Surface surface = Surface(
    fp_material[0] * fp_color, fragment.normal, fp_material[1].rgb,
    fp_material[2].x, fp_material[2].y, 1.0, fp_feature
  );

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

#if defined(FP_PICK)
#ifdef FP_TRANSLUCENT
  if (surface.color.a < 1.0 / 255.0) discard;
#endif
  if (isFeatureSkipped(surface.feature)) discard;
  fp_result = uvec4(fp_id + fp_partOf(surface.feature), floatBitsToUint(fp_unlifted));
#elif defined(FP_DEPTH)
  fp_result = vec4(0.0);
#else
#ifdef FP_ATMOSPHERE
  AtmosphereEffect air = AtmosphereEffect(frame.sunLight, frame.ambientLight, vec3(1.0), vec3(0.0));
  atmosphereMain(fragment, surface, air);
  vec3 color = fp_shade(fragment, surface, air.sunLight, air.ambientLight) + surface.emissive;
  color *= air.transmittance;
#ifndef FP_ADDITIVE
  // What is added to the picture hides nothing, so the air's own light is there already.
  color += air.inscatter;
#endif
#elif defined(FP_LIT)
  vec3 color = fp_shade(fragment, surface, frame.sunLight, frame.ambientLight) + surface.emissive;
#else
  vec3 color = surface.color.rgb + surface.emissive;
#endif
#ifdef FP_TONE_MAPPED
  color = fp_toneMap(color);
#endif
  color = clamp(mix(color, frame.debugTint.rgb, frame.debugTint.a), 0.0, 1.0);
#ifdef FP_OVERLAY
  color = linearToSrgb(color);
#endif

  // Colour is premultiplied, so adding is blending with an alpha of zero.
#ifdef FP_TRANSLUCENT
  float alpha = clamp(surface.color.a, 0.0, 1.0);
#ifdef FP_ADDITIVE
  fp_result = vec4(color * alpha, 0.0);
#else
  fp_result = vec4(color * alpha, alpha);
#endif
#else
  fp_result = vec4(color, 1.0);
#endif
#endif
}
