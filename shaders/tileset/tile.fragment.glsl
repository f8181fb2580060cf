#ifdef BY_TEXTURE
in vec2 idUv;
#elif defined(STYLED)
in vec4 styleColor;
in float styleReplaces;
#endif
#ifdef POINTS
in float drawnSize;
#endif
#ifdef CLIPPED
in vec3 inCube;
#endif

void fragmentMain(in Fragment fragment, inout Surface surface) {
#ifdef BY_TEXTURE
  float id = dot(floor(textureLod(featureIds, idUv, 0.0) * 255.0 + 0.5), idWeights);
  surface.feature = id == noFeature ? -1 : int(id);
#endif
#ifdef CLIPPED
  if (any(greaterThan(abs(inCube), vec3(1.0)))) discard;
#endif
#ifdef POINTS
  // A smaller disc would miss pixels.
  if (drawnSize > 3.0 && length(gl_PointCoord - 0.5) > 0.5) discard;
#endif

#ifdef STYLED
#ifdef BY_TEXTURE
  Style style = styleOf(surface.feature);
#else
  Style style = Style(styleColor, styleReplaces, 0.0);
#endif
#if defined(BY_TEXTURE) || defined(POINTS)
  if (style.color.a == 0.0) discard;
#endif
#ifdef IGNORES_ALPHA
  surface.color.a = 1.0;
#endif
  surface.color.rgb = mix(surface.color.rgb, vec3(1.0), style.replaces);
  surface.color *= style.color;
#endif
}
