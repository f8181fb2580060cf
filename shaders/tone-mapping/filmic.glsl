// Hable's curve, with his exposure bias of 2. `toneCurve` is toe, shoulder, slope and white point.
vec4 fp_filmic(vec4 x) {
  float toe = frame.toneCurve.x;
  float shoulder = frame.toneCurve.y;
  float slope = frame.toneCurve.z;
  return (x * (shoulder * x + 0.1 * slope) + 0.02 * toe) / (x * (shoulder * x + slope) + 0.3 * toe) - 0.02 / 0.3;
}

vec3 fp_toneMap(vec3 color) {
  vec4 curved = fp_filmic(vec4(2.0 * color, frame.toneCurve.w));
  return curved.rgb / curved.w;
}
