// glTF's further material layers, folded into the one lobe that the engine shades. Each layer that
// is defined has a `vec4` of its own name, and each of its pictures is a macro that gives a texel.

const float DIELECTRIC = 0.04;

float brightest(vec3 color) {
  return max(color.r, max(color.g, color.b));
}

// Airy's sum over the reflections within a thin film, at 630, 540 and 450 nm.
vec3 thinFilm(vec3 f0, float ior, float nanometres, float facing) {
  vec3 amplitude = sqrt(min(f0, 0.999));
  vec3 baseIor = (1.0 + amplitude) / (1.0 - amplitude);
  float top = (1.0 - ior) / (1.0 + ior);
  vec3 bottom = (ior - baseIor) / (ior + baseIor);
  float path = 2.0 * nanometres * sqrt(max(ior * ior - 1.0 + facing * facing, 0.0));
  vec3 phase = 6.2831853 * path / vec3(630.0, 540.0, 450.0);
  // A primary is a band about 5% wide, so the fringes of a thick film wash out.
  vec3 fringe = 2.0 * top * bottom * cos(phase) * exp(-0.5 * 0.0025 * phase * phase);
  return (top * top + bottom * bottom + fringe) / (1.0 + top * top * bottom * bottom + fringe);
}

void fragmentMain(in Fragment fragment, inout Surface surface) {
  float facing = min(abs(dot(normalize(surface.normal), towardsEye(fragment))), 1.0);
  vec3 diffuse = surface.color.rgb * (1.0 - surface.metallic);
#ifdef REFRACTION
  vec3 dielectric = refraction.rgb;
#else
  vec3 dielectric = vec3(DIELECTRIC);
#endif
#ifdef SPECULAR
  float strength = specular.a * specularTexture.a;
  dielectric = min(dielectric * specular.rgb * specularColorTexture.rgb, 1.0) * strength;
  // No surface here reflects less than a dielectric, so a weaker highlight is spread thin.
  surface.roughness = mix(1.0, surface.roughness, max(sqrt(strength), surface.metallic));
#endif
  vec3 f0 = mix(dielectric, surface.color.rgb, surface.metallic);
#ifdef GLOSSINESS
  vec4 finish = glossiness * specularGlossinessTexture;
  f0 = finish.rgb;
  diffuse = surface.color.rgb * (1.0 - brightest(f0));
  surface.roughness = 1.0 - finish.a;
#endif
#ifdef VOLUME
  diffuse *= pow(max(volume.rgb, 1e-4), vec3(volume.a * thicknessTexture.g));
#endif
#ifdef IRIDESCENCE
  float nanometres = mix(iridescence.z, iridescence.w, iridescenceThicknessTexture.g);
  f0 = mix(f0, thinFilm(f0, iridescence.y, nanometres, facing), iridescence.x * iridescenceTexture.r);
#endif
#ifdef SHEEN
  // Fibres catch the light at the rim, and the rougher they are, the further in.
  vec3 fuzz = sheen.rgb * sheenColorTexture.rgb * pow(1.001 - facing, mix(5.0, 1.5, sheen.a));
  diffuse = diffuse * (1.0 - brightest(fuzz)) + fuzz;
#endif
#ifdef CLEARCOAT
  // Over paint the coat's highlight is the one that shows. Over metal it is the metal's.
  float coat = clearcoat.x * clearcoatTexture.r * (1.0 - surface.metallic);
  surface.roughness = mix(surface.roughness, clearcoat.y * clearcoatRoughnessTexture.g, coat);
#endif
#ifdef TRANSMISSION
  // Blending dims what lies behind evenly, so a tint stays on the surface, as does the haze of a
  // rough one. What is left is divided by the alpha, which the blend then multiplies by.
  float clearness = transmission.x * transmissionTexture.r * (1.0 - 0.7 * surface.roughness);
  float through = clearness * dot(diffuse, vec3(1.0 / 3.0));
  float alpha = max(1.0 - through * (1.0 - pow(1.001 - facing, 5.0)), 0.15);
  diffuse = max(diffuse - through, 0.0) / alpha;
  f0 = min(f0 / alpha, 1.0);
  surface.color.a = alpha * (transmission.y > 0.0 ? fragment.color.a : surface.color.a);
#endif

  // A surface is as much a metal as its reflection outweighs its diffuse colour.
  float shine = max(brightest(f0) - DIELECTRIC, 0.0);
  surface.metallic = shine / (shine + brightest(diffuse) + 1e-6);
  surface.color.rgb = min(diffuse + max(f0 - DIELECTRIC * (1.0 - surface.metallic), 0.0), 1.0);
}
