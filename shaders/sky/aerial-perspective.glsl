// The sky's part in every lit material. The uniforms are described in air-state.ts.

// Above this there is too little air to dim anything.
const float AIR_CEILING = AIR_RADIUS + 55.0;
// The mean radiance at sea level at noon, under which the ambient light is the scene's own.
const vec3 AIR_NOON_SKYLIGHT = vec3(0.062, 0.068, 0.082) * AIR_TABLE_SCALE;

// Kilometres at full density, straight up.
const float AIR_OZONE_COLUMN = 15.0;
const vec3 AIR_GROUND_ALBEDO = vec3(0.15, 0.15, 0.12);

// How much of molecules, aerosols and fog lies along a path, as kilometres at full density. Each
// is even up to a height and thins exponentially above, which has a closed integral where height
// changes steadily. Two such stretches follow the Earth's curve closely enough.
vec3 air_columns(float radius, float sine, float span) {
  float start = radius * sine;
  float closestSquared = radius * radius - start * start;
  float chord = sqrt(max(AIR_CEILING * AIR_CEILING - closestSquared, 0.0));
  float first = max(-chord - start, 0.0);
  float inside = max(min(chord - start, span) - first, 0.0);
  vec3 places = start + first + inside * vec3(0.0, 0.35, 1.0);
  vec3 heights = sqrt(max(closestSquared + places * places, 0.0)) - AIR_RADIUS;

  vec3 bases = vec3(0.0, 0.0, air_fog.y);
  vec3 thinning = vec3(1.0 / AIR_SCALE_HEIGHTS, air_fog.z);
  vec3 a = (heights.x - bases) * thinning;
  vec3 b = (heights.y - bases) * thinning;
  vec3 c = (heights.z - bases) * thinning;
  vec3 atA = exp(-max(a, 0.0));
  vec3 atB = exp(-max(b, 0.0));
  vec3 atC = exp(-max(c, 0.0));
  bvec3 isLevel = lessThan(abs(b - a), vec3(0.02));
  vec3 nearer = (min(b, 0.0) - min(a, 0.0) + atA - atB) / mix(b - a, vec3(1.0), isLevel);
  nearer = mix(nearer, 0.5 * (atA + atB), isLevel);
  isLevel = lessThan(abs(c - b), vec3(0.02));
  vec3 farther = (min(c, 0.0) - min(b, 0.0) + atB - atC) / mix(c - b, vec3(1.0), isLevel);
  farther = mix(farther, 0.5 * (atB + atC), isLevel);
  return inside * mix(nearer, farther, 0.65);
}

vec3 air_hazeTowards(vec3 direction) {
  float above = air_quarterTangent(direction, air_up) - air_eye.z;
  float root = above < 0.0 ? -0.5 : 0.5;
  root *= sqrt(abs(above) / (above < 0.0 ? air_eye.z : air_eye.w - air_eye.z));
  vec2 unit = vec2(air_bearing(direction, air_up, air_sunward), 0.5 + root);
  return textureLod(air_haze, air_inset(unit, AIR_HAZE_SIZE), 0.0).rgb;
}

// What a smooth surface mirrors: the sky as the eye sees it, and under the horizon a dull ground.
vec4 air_reflection(vec3 mirrored, vec3 up, float roughness, vec3 toExposed, vec3 ground) {
  float share = (1.0 - roughness * roughness) * air_strength * smoothstep(-40.0, -15.0, AIR_RADIUS - air_eye.x);
  if (share <= 0.0) return vec4(0.0);
  float sine = dot(mirrored, up);
  float blur = 0.02 + roughness * roughness;
  // A rough surface gathers from a wide cone, most of which is well above the horizon.
  float raised = max(sine, 0.5 * blur);
  vec2 columns = AIR_SCALE_HEIGHTS * exp((AIR_RADIUS - air_eye.x) / AIR_SCALE_HEIGHTS) / (raised + 0.02);
  vec3 thickness = AIR_RAYLEIGH * columns.x + AIR_MIE_EXTINCTION * air_aerosols * columns.y;
  vec3 opacity = 1.0 - exp(-thickness - AIR_OZONE * (AIR_OZONE_COLUMN / (raised + 0.05)));
  vec3 haze = air_hazeTowards(normalize(mirrored + up * (raised - sine)));
  vec3 sky = air_soften(haze * opacity * toExposed * air_brightness, air_adaptation);
  sky += frame.ambientLight * AIR_NIGHT * air_nightLight * AIR_GLOW;
  return vec4(mix(ground, sky, smoothstep(-blur, blur, sine)), share);
}

void atmosphereMain(in Fragment fragment, in Surface surface, inout AtmosphereEffect effect) {
  vec3 ray = fragment.position * AIR_FROM_WORLD;
  vec3 point = frame.eye * AIR_FROM_WORLD + ray;
  float span = max(length(ray), 1e-9);
  // A coarse mesh of the Earth sags under the ellipsoid, and its cells must not show as haze.
  float radius = max(length(point), AIR_RADIUS);
  vec3 direction = ray / span;
  vec3 up = point * inversesqrt(max(dot(point, point), 1.0));
  float sunSine = dot(up, air_sun);

  vec2 at = air_lightUv(radius - AIR_RADIUS, sunSine);
  vec3 skylight = textureLod(air_skylight, at, 0.0).rgb;
  if (radius > AIR_TOP_RADIUS) {
    // In orbit, the sunlight is that of the place where its ray leaves the air.
    float ratio = radius / AIR_TOP_RADIUS;
    float leaving = sqrt(max(1.0 - ratio * ratio * (1.0 - sunSine * sunSine), 0.0));
    at = air_lightUv(AIR_DEPTH, sign(sunSine) * leaving);
  }
  vec3 sunlight = textureLod(air_sunlight, at, 0.0).rgb * air_gain;

  // The sky is above, and at dusk it is brightest where the sun went down.
  vec3 normal = normalize(surface.normal);
  float facing = 0.82 + 0.18 * dot(normal, up) + 0.3 * dot(normal, air_sun - up * sunSine);
  vec3 night = AIR_NIGHT * air_nightLight;
  vec3 ambient = skylight * air_gain / AIR_NOON_SKYLIGHT;
  // An adapted eye sees into the shade better than a camera does, and sees it bluer.
  float lifted = min(1.6 * ambient.g * inversesqrt(max(ambient.g, 0.02)), 0.7);
  ambient += max(lifted - ambient.g, 0.0) * air_adaptation * AIR_NIGHT;
  ambient = max(ambient, night) * facing;

  vec3 columns = air_columns(radius, -dot(up, direction), span) * air_strength;
  vec3 clear = exp(-AIR_RAYLEIGH * columns.x - AIR_MIE_EXTINCTION * air_aerosols * columns.y);
  vec3 toExposed = frame.sunLight * (air_gain * AIR_PI / AIR_TABLE_SCALE);
  vec3 airglow = frame.ambientLight * night * AIR_GLOW;
  // Thin haze is held back, as imagery brings some of its own. Thick haze must meet the sky.
  float thickness = 1.0 - clear.g;
  float brightness = air_brightness * mix(0.6, 1.0, thickness * thickness);
  vec3 inscatter = (air_hazeTowards(direction) * toExposed * brightness + airglow) * (1.0 - clear);
  if (air_fog.x > 0.0) {
    at = air_lightUv(air_fog.y + 1.0 / air_fog.z, sunSine);
    vec3 direct = textureLod(air_sunlight, at, 0.0).rgb * AIR_TABLE_SCALE;
    vec3 diffuse = textureLod(air_skylight, at, 0.0).rgb;
    vec3 fogged = air_fogRadiance(direct, diffuse, sunSine, dot(direction, air_sun));
    float through = exp(-air_fog.x * columns.z);
    inscatter = mix(fogged * toExposed + airglow, inscatter, through);
    clear *= through;
  }

  effect.sunLight *= mix(vec3(1.0), sunlight, air_strength);
  effect.ambientLight *= mix(vec3(1.0), ambient, air_strength);
  vec3 ground = AIR_GROUND_ALBEDO * (effect.sunLight * max(sunSine, 0.0) + effect.ambientLight);
  effect.reflection = air_reflection(reflect(direction, normal), up, surface.roughness, toExposed, ground);
  effect.transmittance = clear;
  effect.inscatter = air_dither(air_soften(max(inscatter, 0.0), air_adaptation), gl_FragCoord.xy);
}
