vec3 srgbToLinear(vec3 color) {
  vec3 curve = pow((max(color, 0.0) + 0.055) / 1.055, vec3(2.4));
  return mix(curve, color / 12.92, lessThanEqual(color, vec3(0.04045)));
}

vec3 linearToSrgb(vec3 color) {
  vec3 curve = 1.055 * pow(max(color, 0.0), vec3(1.0 / 2.4)) - 0.055;
  return mix(curve, color * 12.92, lessThanEqual(color, vec3(0.0031308)));
}

// Light that a half float can hold. What is no number is black, and what is infinite is white.
vec3 fp_finite(vec3 light) {
  light = mix(light, vec3(0.0), isnan(light));
  return clamp(mix(light, sign(light), isinf(light)), 0.0, 65000.0);
}

// A measure of colour that adds up and blends as colour does.
float fp_amountOf(vec3 color) {
  return dot(color, vec3(1.0 / 3.0));
}
