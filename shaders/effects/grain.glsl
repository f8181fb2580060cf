vec4 effectMain(vec4 color, vec2 uv) {
  // New grain comes 24 times a second, from a hash of the cell and that count.
  uvec3 cell = uvec3(gl_FragCoord.xy / (grain_size * frame.pixelRatio), abs(frame.time) * 24.0);
  uint bits = cell.x * 0x9e3779b1u + cell.y * 0x85ebca77u + cell.z * 0xc2b2ae3du;
  bits = (bits ^ (bits >> 16)) * 0x7feb352du;
  bits = (bits ^ (bits >> 15)) * 0x846ca68bu;
  float noise = float((bits >> 16) + (bits & 0xffffu)) / 65535.0 - 1.0;
  // Film shows it in the middle tones, and neither in black nor in white.
  vec3 root = sqrt(max(color.rgb, 0.0));
  root += grain_strength * noise * 4.0 * root * max(1.0 - root, 0.0);
  return vec4(root * root, color.a);
}
