// The light under a GGX lobe that is seen head-on (Karis, "Real Shading in Unreal Engine 4", 2013).
// Each sample reads the level whose texels cover as much as it stands for (Colbert and Křivánek,
// "GPU-Based Importance Sampling", 2007). At a roughness of 1 the lobe is the cosine.
uniform highp samplerCube fp_ownEnvironment;

void main() {
  vec3 normal = directionAt(fp_uv);
  vec3 tangent = normalize(cross(abs(normal.z) < 0.9 ? vec3(0, 0, 1) : vec3(1, 0, 0), normal));
  mat3 lobe = mat3(tangent, cross(normal, tangent), normal);
  float alphaSquared = max(roughness * roughness * roughness * roughness, 1e-12);
  // Halfway vectors beyond 45 degrees would reflect into the surface.
  float usable = 1.0 / (1.0 + alphaSquared);
  vec4 sum = vec4(0.0);
  float weights = 0.0;
  for (float i = 0.0; i < samples; i++) {
    float share = usable * (i + 0.5) / samples;
    float cosineSquared = (1.0 - share) / (1.0 - share + alphaSquared * share);
    float up = 2.0 * cosineSquared - 1.0;
    float turn = 2.39996323 * i;
    vec3 light = lobe * vec3(sqrt(max(1.0 - up * up, 0.0)) * vec2(cos(turn), sin(turn)), up);
    float spread = 1.0 - share + alphaSquared * share;
    float texels = 6.0 * size * size * usable * alphaSquared / (samples * spread * spread);
    sum += up * textureLod(fp_ownEnvironment, light, max(0.5 * log2(texels) + 0.5, 0.0));
    weights += up;
  }
  fp_result = sum / weights;
}
