// Turns a map's depths into blurred moments. With FP_ACROSS it joins each four depths and blurs
// across; without, it blurs that down. `place` is the target's corner, the blur's reach and the
// last texel; `code` decodes depth, and is in perspective if its z is 1.
#ifdef FP_ACROSS
uniform sampler2D fp_source;

vec2 momentsAt(ivec2 at) {
  vec4 depths;
  for (int i = 0; i < 4; i++) depths[i] = texelFetch(fp_source, 2 * at + ivec2(i & 1, i >> 1), 0).r;
  depths = code.z > 0.0 ? code.y / (depths - code.x) : (depths - code.x) / code.y;
  float mean = dot(depths, vec4(0.25));
  return vec2(mean, 0.25 * dot(depths - mean, depths - mean));
}

const ivec2 STEP = ivec2(1, 0);
#else
uniform highp usampler2D fp_source;

vec2 momentsAt(ivec2 at) {
  return uintBitsToFloat(texelFetch(fp_source, at, 0).xy);
}

const ivec2 STEP = ivec2(0, 1);
#endif

out uvec2 fp_moments;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy - place.xy);
  vec2 middle = momentsAt(at);
  vec3 sums = vec3(0.0, middle.y, 1.0);
  int reach = int(ceil(place.z));
  for (int i = -reach; i <= reach; i++) {
    if (i == 0) continue;
    vec2 held = momentsAt(clamp(at + i * STEP, 0, int(place.w)));
    float lead = held.x - middle.x;
    sums += (1.0 - abs(float(i)) / (place.z + 1.0)) * vec3(lead, lead * lead + held.y, 1.0);
  }
  sums.xy /= sums.z;
  fp_moments = floatBitsToUint(vec2(middle.x + sums.x, max(sums.y - sums.x * sums.x, 0.0)));
}
