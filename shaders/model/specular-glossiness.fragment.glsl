// A surface is as much a metal as its reflection outweighs its diffuse colour.
void fragmentMain(in Fragment fragment, inout Surface surface) {
  const float DIELECTRIC = 0.04;
  vec4 finish = finishFactors * texture(finishMap, FINISH_UV);
  float shine = max(max(finish.r, max(finish.g, finish.b)) - DIELECTRIC, 0.0);
  float diffuse = max(surface.color.r, max(surface.color.g, surface.color.b));
  surface.metallic = shine / (shine + diffuse + 1e-6);
  surface.color.rgb = min(surface.color.rgb + surface.metallic * finish.rgb, 1.0);
  surface.roughness = 1.0 - finish.a;
}
