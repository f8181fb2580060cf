// glTF's metallic-roughness model. Light is pre-exposed, and divided by pi on the CPU.

// The light that a surface sends to the eye for each unit that falls on it from `light`.
vec3 fp_reflectance(vec3 diffuse, vec3 f0, float roughness, vec3 normal, vec3 eye, vec3 light) {
  vec3 halfway = eye + light;
  halfway *= inversesqrt(max(dot(halfway, halfway), 1e-12));
  float nl = max(dot(normal, light), 0.0);
  float nv = max(dot(normal, eye), 1e-4);
  float nh = max(dot(normal, halfway), 0.0);
  float alpha = max(roughness * roughness, 0.002);
  // The GGX distribution, and Hammon's fit of the height-correlated Smith term.
  float spread = alpha / (nh * nh * (alpha * alpha - 1.0) + 1.0);
  float visibility = 0.5 / mix(2.0 * nl * nv, nl + nv, alpha);
  float grazing = 1.0 - max(dot(eye, halfway), 0.0);
  float squared = grazing * grazing;
  vec3 fresnel = mix(f0, vec3(1.0), squared * squared * grazing);
  return mix(diffuse, vec3(spread * spread * visibility), fresnel) * nl;
}

vec3 fp_shade(Fragment fragment, Surface surface, vec3 sunLight, vec3 ambientLight, vec4 sky) {
  vec3 eye = towardsEye(fragment);
  vec3 normal = normalize(surface.normal);
  vec3 diffuse = surface.color.rgb * (1.0 - surface.metallic);
#ifdef FP_TRANSMISSION
  const float REFLECTANCE = (FP_IOR - 1.0) * (FP_IOR - 1.0) / ((FP_IOR + 1.0) * (FP_IOR + 1.0));
  diffuse *= 1.0 - surface.transmission;
#else
  const float REFLECTANCE = 0.04;
#endif
  vec3 f0 = mix(vec3(REFLECTANCE), surface.color.rgb, surface.metallic);
#ifdef ON_MAP
  vec3 toSun = normalize(mapSun);
#else
  vec3 toSun = frame.sunDirection;
#endif
#ifdef FP_SHADOWS
  if (dot(normal, toSun) > 0.0) sunLight *= fp_sunVisibility(fragment, toSun);
#endif

#ifdef FP_LIGHTS
  // The sun takes the first turn, so that the program holds `fp_reflectance` only once.
  // Those that all clusters share follow, and then the cluster's own.
  ivec2 list = fp_clusterOf(fragment);
  int sharedCount = int(fp_lights.sharedCount);
  vec3 direct = vec3(0.0);
  vec3 light = sunLight;
  vec3 toLight = toSun;
  for (int turn = -sharedCount; ; turn++) {
    direct += light * fp_reflectance(diffuse, f0, surface.roughness, normal, eye, toLight);
    if (turn >= list.y) break;
    light = fp_lightOn(fragment, turn + (turn < 0 ? sharedCount : list.x), toLight);
  }
#else
  vec3 direct = sunLight * fp_reflectance(diffuse, f0, surface.roughness, normal, eye, toSun);
#endif
  vec3 ambient = fp_ambient(surface, f0, normal, eye, ambientLight, sky);
#ifdef FP_LIGHT_HEAT
  return fp_heatOf(fragment, direct + ambient);
#else
  return direct + ambient;
#endif
}
