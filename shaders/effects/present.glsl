// Encodes the linear, premultiplied picture for the canvas.
vec4 effectMain(vec4 color, vec2 uv) {
  color = clamp(color, 0.0, 1.0);
  // Added light over a clear background has colour and no alpha, which a canvas cannot hold.
  float alpha = max(max(color.a, color.r), max(color.g, color.b));
  return vec4(linearToSrgb(color.rgb / max(alpha, 1e-6)) * alpha, alpha);
}
