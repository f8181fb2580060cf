// Rows of windows, some of them lit. The tint's alpha tells one building from another.
in vec3 onWall;
in float wallness;

float hash(vec3 cell) {
  return fract(sin(dot(cell, vec3(12.9898, 78.233, 37.719))) * 43758.5453);
}

void fragmentMain(in Fragment fragment, inout Surface surface) {
  vec2 grid = onWall.xy / vec2(2.6, 3.4);
  vec2 blur = fwidth(grid);
  vec2 inside = 1.0 - smoothstep(vec2(0.3, 0.24) - blur, vec2(0.3, 0.24) + blur, abs(fract(grid) - 0.5));
  float pane = inside.x * inside.y * step(0.5, wallness);
  float building = floor(fragment.color.a * 255.0 + 0.5) + floor(onWall.z + 0.5);
  float room = hash(vec3(floor(grid), building));
  float busy = 0.12 + 0.3 * hash(vec3(1.0, floor(grid.y), building));
  vec3 lamp = mix(vec3(1.0, 0.55, 0.2), vec3(0.75, 0.85, 1.0), step(0.75, fract(room * 31.0)));
  surface.emissive *= pane * step(room, busy) * lamp * (0.25 + fract(room * 17.0));
  surface.color.rgb *= (1.0 - 0.85 * pane) * mix(0.45, 1.0, wallness);
  surface.roughness = mix(0.9, 0.25, pane);
}
