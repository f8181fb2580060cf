// Light from all around. src/gpu/environment-cube.ts has the layout of an environment's vectors.
#if defined(FP_OWN_ENVIRONMENT)
uniform highp samplerCube fp_ownEnvironment;
uniform vec4 fp_ownVectors[3];
#define FP_CUBE fp_ownEnvironment
#define FP_CUBE_VECTORS fp_ownVectors
#elif defined(FP_ENVIRONMENT)
uniform highp samplerCube fp_environment;
#define FP_CUBE fp_environment
#define FP_CUBE_VECTORS fp_surroundings.vectors
#endif

#ifdef FP_CUBE
vec3 fp_environmentAt(vec3 direction, float roughness) {
  vec3 inCube = direction * mat3(FP_CUBE_VECTORS[0].xyz, FP_CUBE_VECTORS[1].xyz, FP_CUBE_VECTORS[2].xyz);
  vec4 texel = textureLod(FP_CUBE, inCube, FP_CUBE_VECTORS[1].w * roughness * (2.0 - roughness));
  float exact = min(texel.a / max(fp_amountOf(texel.rgb), 1e-12), 1.0);
  return texel.rgb * mix(FP_CUBE_VECTORS[0].w * frame.exposure, 1.0, max(exact, FP_CUBE_VECTORS[2].w));
}
#endif

#ifdef FP_TRANSMISSION
// The way that a ray leaves a solid ball whose surface this is.
vec3 fp_throughBall(vec3 normal, vec3 eye) {
  vec3 inside = refract(-eye, normal, 1.0 / FP_IOR);
  return reflect(eye, inside);
}
#endif

// `sky` is the light from the mirrored direction, and how much of it stands in for `ambientLight`.
vec3 fp_ambient(Surface surface, vec3 f0, vec3 normal, vec3 eye, vec3 ambientLight, vec4 sky) {
  float roughness = clamp(surface.roughness, 0.0, 1.0);
  vec3 entering = ambientLight;
  vec3 mirrored = mix(ambientLight, sky.rgb, sky.a);
#ifdef FP_CUBE
  if (FP_CUBE_VECTORS[1].w > 0.0) {
    entering = fp_environmentAt(normal, 1.0);
    // The rougher a lobe, the more it leans to the normal.
    mirrored = fp_environmentAt(mix(reflect(-eye, normal), normal, roughness * roughness), roughness);
#ifdef FP_TRANSMISSION
    entering = mix(entering, fp_environmentAt(fp_throughBall(normal, eye), roughness), surface.transmission);
#endif
  }
#endif
  // Schlick's term, held back on rough surfaces. What is not mirrored enters, so no light is lost.
  float grazing = 1.0 - clamp(dot(normal, eye), 0.0, 1.0);
  float squared = grazing * grazing;
  vec3 fresnel = mix(f0, max(f0, 1.0 - roughness), squared * squared * grazing);
  vec3 body = surface.color.rgb * (1.0 - surface.metallic) * entering;
  return mix(body, mirrored, fresnel) * surface.occlusion;
}
