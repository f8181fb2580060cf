// Albedo and occlusion.
layout(location = 0) out vec4 fp_albedo;
// Depth, the shading normal, and emissive light as three half floats, with half of the face's normal.
layout(location = 1) out uvec4 fp_geometry;
// Metallic, roughness, flags, and the other half of the face's normal.
layout(location = 2) out uvec4 fp_finish;

void fp_output(Fragment fragment, Surface surface) {
  uint flags = FP_G_DRAWN | (FP_TONE_MAPPED ? FP_G_TONE_MAPPED : 0u);
  if (fp_receivesShadow) flags |= FP_G_RECEIVES_SHADOW;
  // What the shared pass cannot light is finished here, and travels as emissive light.
#if defined(FP_LIT)
  vec3 emissive = fp_radiance(fragment, surface);
#elif defined(FP_WANTS_LIGHT)
  vec3 emissive = surface.emissive;
  flags |= FP_G_LIT;
#else
  vec3 emissive = surface.color.rgb + surface.emissive;
#endif
  emissive = fp_finite(emissive);
  uint face = packSnorm2x16(fp_flatten(fragment.normal));
  fp_albedo = vec4(surface.color.rgb, surface.occlusion);
  fp_geometry = uvec4(
    floatBitsToUint(fragment.depth), packSnorm2x16(fp_flatten(surface.normal)),
    packHalf2x16(emissive.rg), packHalf2x16(vec2(emissive.b, 0.0)) | (face & 0xffff0000u)
  );
  vec2 factors = clamp(vec2(surface.metallic, surface.roughness), 0.0, 1.0);
  fp_finish = uvec4(uvec2(factors * 65535.0 + 0.5), flags, face & 0xffffu);
}
