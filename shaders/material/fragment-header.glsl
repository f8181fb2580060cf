struct Fragment {
  vec3 position;
  vec3 normal;
  vec2 uv;
  vec4 color;
  float depth;
  vec2 pixel;
  bool frontFacing;
  vec2 uv2;
};

struct Surface {
  vec4 color;
  vec3 normal;
  vec3 emissive;
  float metallic;
  float roughness;
  float occlusion;
  int feature;
  float transmission;
};

// The unit vector from a fragment to the eye.
vec3 towardsEye(Fragment fragment) {
  return frame.orthographic > 0.0 ? -frame.forward : -normalize(fragment.position);
}

#ifdef FP_PICK
const bool isPicking = true;
uniform uvec4 fp_features;

// Part 0 is what belongs to no feature.
uint fp_partOf(int feature) {
  return uint(feature + 1) < fp_features.y ? uint(feature + 1) : 0u;
}

// Whether a drill is looking past a feature, for others that it hides.
bool isFeatureSkipped(int feature) {
  uint part = fp_partOf(feature);
  return fp_features.x != 0u && (part < fp_features.z || part >= fp_features.w);
}
#else
const bool isPicking = false;

bool isFeatureSkipped(int feature) {
  return false;
}
#endif

bool fp_receivesShadow = true;
