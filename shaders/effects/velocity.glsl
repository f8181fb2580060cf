// How far across the picture a point has come, which is at `now` from the eye and was at `then`.
// With a `reach` of 0 it is infinitely far away.
uvec4 fp_velocity(vec3 now, vec3 then, float reach) {
  vec3 seen = (motion.viewBefore * vec4(then, reach)).xyz;
  vec3 seenNow = vec3(vec2(dot(now, frame.right), dot(now, frame.up)) / frame.halfSize, dot(now, frame.forward));
  if (frame.orthographic > 0.0) seen.z = seenNow.z = 1.0;
  vec2 velocity = 0.5 * (seenNow.xy / seenNow.z - seen.xy / seen.z);
  return uvec4(packHalf2x16(seen.z > 0.0 ? clamp(velocity, -1.0, 1.0) : vec2(0.0)));
}
