// A point as one shadow map sees it. src/passes/shadow-block.ts has the layout of `fp_shadows.maps`.
struct fp_Sample {
  // In the atlas, in texels.
  vec2 at;
  // Metres from the map's eye, along its axis.
  float depth;
  // Metres that a texel covers here, and by which the surface's depth grows from one to the next.
  float texel;
  vec2 slope;
  // The place and depth of a point just above the surface, a little farther from the light.
  vec3 beyond;
  float softness;
  // A depth buffer holds code.x + code.y * depth or, in perspective, code.x + code.y / depth.
  vec2 code;
  bool isPerspective;
};

vec3 fp_inMap(int map, vec3 position) {
  vec4 point = vec4(position, 1.0);
  int row = map * FP_MAP_VECTORS;
  return vec3(
    dot(fp_shadows.maps[row], point), dot(fp_shadows.maps[row + 1], point),
    dot(fp_shadows.maps[row + 2], point)
  );
}

vec3 fp_project(vec3 point, vec4 tile, float softness, bool isPerspective) {
  vec2 texels = point.xy * tile.w / (isPerspective ? point.z : 1.0);
  float edge = tile.z - softness - 2.0;
  return vec3(tile.xy + clamp(texels, -edge, edge), point.z);
}

fp_Sample fp_sampleOf(int map, Fragment fragment, bool isPerspective) {
  int row = map * FP_MAP_VECTORS;
  vec4 tile = fp_shadows.maps[row + 3];
  vec4 look = fp_shadows.maps[row + 4];
  vec3 point = fp_inMap(map, fragment.position);
  vec3 normal = fragment.normal * mat3(
    fp_shadows.maps[row].xyz, fp_shadows.maps[row + 1].xyz, fp_shadows.maps[row + 2].xyz
  );
  vec3 ray = isPerspective ? point / point.z : vec3(0.0, 0.0, 1.0);
  float texel = (isPerspective ? point.z : 1.0) / tile.w;

  // Lifting a point along its normal opens no gap at the foot of a wall, as a bias in depth does.
  // It takes the sine of the light's angle to clear the texels beside it.
  vec3 onwards = normalize(ray);
  float sine = length(cross(normal, onwards));
  point += look.z * texel * (sine * normal - 0.5 * onwards);
  vec3 beyond = point + texel * (2.0 * onwards + normal * (0.5 * sine - 2.0 * dot(normal, onwards)));
  float facing = dot(normal, ray);
  vec2 slope = normal.xy * texel / (facing < 0.0 ? max(-facing, 0.02) : min(-facing, -0.02));
  return fp_Sample(
    fp_project(point, tile, look.y, isPerspective).xy, point.z, texel, slope,
    fp_project(beyond, tile, look.y, isPerspective), look.y,
    vec2(isPerspective ? FP_LAMP_CODE : FP_SUN_CODE, look.x), isPerspective
  );
}
