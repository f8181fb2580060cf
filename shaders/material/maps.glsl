// Each FP_..._MAP that is defined is that map's index. It has two vectors here: the rows of its
// transform, which end in its strength and its set of coordinates.
uniform vec4 fp_maps[2 * FP_MAP_COUNT];
uniform sampler2D fp_colorMap, fp_normalMap, fp_occlusionMap, fp_metallicRoughnessMap, fp_emissiveMap;

vec2 fp_uvOfMap(int map, Fragment fragment) {
  vec3 uv = vec3(fp_maps[2 * map + 1].w > 0.5 ? fragment.uv2 : fragment.uv, 1.0);
  return vec2(dot(fp_maps[2 * map].xyz, uv), dot(fp_maps[2 * map + 1].xyz, uv));
}

#ifdef FP_NORMAL_MAP
#ifdef FP_HAS_TANGENTS
in vec4 fp_tangent;
#endif

// The map's x runs along u, and its y up the picture, against v.
vec3 fp_bentNormal(Fragment fragment) {
  vec2 uv = fp_uvOfMap(FP_NORMAL_MAP, fragment);
  vec3 bend = texture(fp_normalMap, uv).xyz * 2.0 - 1.0;
  vec3 normal = fragment.normal;
  float side = fragment.frontFacing ? 1.0 : -1.0;
#ifdef FP_HAS_TANGENTS
  vec3 tangent = fp_tangent.xyz - normal * dot(normal, fp_tangent.xyz);
  vec3 bitangent = cross(normal, tangent) * side * sign(fp_tangent.w);
#else
  vec3 across = normalize(dFdx(fragment.position));
  vec3 along = dFdy(fragment.position) / length(dFdx(fragment.position));
  mat2x3 gradients = mat2x3(cross(along, normal), cross(normal, across)) * sign(dot(normal, cross(across, along)));
  vec3 tangent = gradients * vec2(dFdx(uv.x), dFdy(uv.x));
  vec3 bitangent = -gradients * vec2(dFdx(uv.y), dFdy(uv.y));
#endif
  tangent *= inversesqrt(max(dot(tangent, tangent), 1e-30));
  bitangent *= inversesqrt(max(dot(bitangent, bitangent), 1e-30));
  // From behind, a bump is a dent.
  bend.xy *= side * fp_maps[2 * FP_NORMAL_MAP].w;
  return normalize(mat3(tangent, bitangent, normal) * vec3(bend.xy, max(bend.z, 1e-3)));
}
#endif

void fp_applyMaps(Fragment fragment, inout Surface surface) {
#ifdef FP_COLOR_MAP
  surface.color *= texture(fp_colorMap, fp_uvOfMap(FP_COLOR_MAP, fragment));
#endif
#ifdef FP_NORMAL_MAP
  surface.normal = fp_bentNormal(fragment);
#endif
#ifdef FP_OCCLUSION_MAP
  float openness = texture(fp_occlusionMap, fp_uvOfMap(FP_OCCLUSION_MAP, fragment)).r;
  surface.occlusion = mix(1.0, openness, fp_maps[2 * FP_OCCLUSION_MAP].w);
#endif
#ifdef FP_METALLICROUGHNESS_MAP
  vec4 finish = texture(fp_metallicRoughnessMap, fp_uvOfMap(FP_METALLICROUGHNESS_MAP, fragment));
  surface.metallic *= finish.b;
  surface.roughness *= finish.g;
#endif
#ifdef FP_EMISSIVE_MAP
  surface.emissive *= texture(fp_emissiveMap, fp_uvOfMap(FP_EMISSIVE_MAP, fragment)).rgb;
#endif
}
