// About the sine of the sun's height above a fragment's horizon; 1 where there is no planet.
float fp_sunHeight(Fragment fragment) {
  if (frame.planet == 0.0) return 1.0;
#ifdef ON_MAP
  return dot(normalize(mapUp), normalize(mapSun));
#else
  // In this space the ellipsoid is the unit sphere. The map is level with the ground below the eye.
  const vec3 SCALE = 1.0 / vec3(6378137.0, 6378137.0, 6356752.3);
  float isRound = 2.0 - frame.planet;
  vec3 point = (frame.eye + isRound * fragment.position) * SCALE;
  // From a height the horizon dips. The first metres are lost in float32, and left out.
  float dip = sqrt(max(1.0 - 1.000001 / dot(point, point), 0.0));
  return dot(normalize(point * SCALE * 6378137.0), frame.sunDirection) + isRound * dip;
#endif
}

// How much of the sun the planet leaves. It takes its own width to set.
float fp_daylight(Fragment fragment) {
  return smoothstep(-0.006, 0.0, fp_sunHeight(fragment));
}
