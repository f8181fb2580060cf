// Lights the pixels of the G-buffer that this frustum drew, or shows one of its buffers.
uniform sampler2D fp_albedo;
uniform highp usampler2D fp_geometry;
uniform highp usampler2D fp_finish;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  vec4 albedo = texelFetch(fp_albedo, at, 0);
  uvec4 geometry = texelFetch(fp_geometry, at, 0);
  uvec4 finish = texelFetch(fp_finish, at, 0);
  float depth = uintBitsToFloat(geometry.x);
  vec3 face = fp_unflatten(unpackSnorm2x16((geometry.w & 0xffff0000u) | finish.w));
  vec2 pixel = vec2(fp_uv.x, 1.0 - fp_uv.y) * frame.viewport;
  Fragment fragment;
  fragment.position = positionAt(fp_uv, depth);
  fragment.normal = face;
  fragment.color = vec4(1.0);
  fragment.depth = depth;
  fragment.pixel = pixel;
  fragment.frontFacing = true;
  Surface surface;
  surface.color = vec4(albedo.rgb, 1.0);
  surface.normal = fp_unflatten(unpackSnorm2x16(geometry.y));
  surface.emissive = vec3(unpackHalf2x16(geometry.z), unpackHalf2x16(geometry.w).x);
  surface.metallic = float(finish.x) / 65535.0;
  surface.roughness = float(finish.y) / 65535.0;
  surface.occlusion = albedo.a;
  fp_receivesShadow = (finish.z & FP_G_RECEIVES_SHADOW) != 0u;
#ifdef FP_VIEW
  fp_writeColor(FP_VIEW, 1.0, false);
#else
  vec3 color = (finish.z & FP_G_LIT) != 0u ? fp_radiance(fragment, surface) : surface.emissive;
  fp_writeColor(color, 1.0, (finish.z & FP_G_TONE_MAPPED) != 0u);
#endif
}
