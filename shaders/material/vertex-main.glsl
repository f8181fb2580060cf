layout(location = FP_POSITIONS) in vec3 fp_vertexPosition;
layout(location = FP_NORMALS) in vec3 fp_vertexNormal;
layout(location = FP_UVS) in vec2 fp_vertexUv;
layout(location = FP_COLORS) in vec4 fp_vertexColor;
// Which of the geometries in these buffers, or which copy of one, the vertex belongs to.
layout(location = FP_PARTS) in float fp_part;

uniform highp usampler2D fp_entries;
uniform highp usampler2D fp_records;
// For each range of a draw: its first entry, less its first part.
uniform ivec4 fp_bases[FP_MAX_RANGES / 4];
// Parts an instance, the end of the entries, the first pick id, and FP_DRAW_ flags.
uniform ivec4 fp_draw;
// The records' space: its three axes, where the anchor cell is from the eye, and a tint.
uniform vec4 fp_space[5];
uniform ivec3 fp_anchorCell;

out vec3 fp_position;
out vec3 fp_normal;
out vec2 fp_uv;
out vec4 fp_color;
#ifdef FP_HAS_UVS2
out vec2 fp_uv2;
#endif
#if defined(FP_HAS_TANGENTS) && defined(FP_NORMAL_MAP)
out vec4 fp_tangent;
#endif
#ifdef FP_NAMES_FEATURE
flat out int fp_feature;
#endif
#ifdef FP_PICK
// The first id of a command with features, or 0; its ids an instance; the range of those to draw.
uniform uvec4 fp_features;
flat out uint fp_id;
out vec3 fp_unlifted;
#endif

// A depth pre-pass is of use only if both programs find the very same depth.
invariant gl_Position;

ivec2 fp_texel(int index) {
  return ivec2(index & ((1 << FP_ROW_BITS) - 1), index >> FP_ROW_BITS);
}

#ifdef FP_FINISHES_VERTEX
void fp_finishVertex(Vertex vertex, int slot);
#endif

void fp_main() {
  int slot = fp_bases[FP_RANGE >> 2][FP_RANGE & 3] + gl_InstanceID * fp_draw.x + int(fp_part);
  bool ownInstances = (fp_draw.w & FP_DRAW_INSTANCES) != 0;
  int entry = min(slot, fp_draw.y - 1);
  int record = ownInstances ? entry : int(texelFetch(fp_entries, fp_texel(entry), 0).r);
  ivec2 at = fp_texel(record * 4);
  vec4 x = uintBitsToFloat(texelFetch(fp_records, at, 0));
  vec4 y = uintBitsToFloat(texelFetch(fp_records, at + ivec2(1, 0), 0));
  vec4 z = uintBitsToFloat(texelFetch(fp_records, at + ivec2(2, 0), 0));
  uvec4 cellAndTint = texelFetch(fp_records, at + ivec2(3, 0), 0);

  mat3 worldFromSpace = mat3(fp_space[0].xyz, fp_space[1].xyz, fp_space[2].xyz);
  vec3 cells = vec3(ivec3(cellAndTint.xyz) - fp_anchorCell);
  vec3 origin = worldFromSpace * (cells * FP_CELL_SIZE + vec3(x.w, y.w, z.w)) + fp_space[3].xyz;
  vec4 tint = vec4((uvec4(cellAndTint.w) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;

  Vertex vertex = Vertex(
    fp_vertexPosition, fp_vertexNormal, fp_vertexUv,
    fp_space[4] * vec4(srgbToLinear(tint.rgb), tint.a),
    FP_POINT_SIZE, ownInstances ? slot : 0,
    worldFromSpace * mat3(x.xyz, y.xyz, z.xyz), origin,
    -1, vec2(0.0), 0.0, fp_vertexUv, vec4(1.0, 0.0, 0.0, 1.0)
  );
#ifdef FP_HAS_UVS2
  vertex.uv2 = uvs2;
#endif
#ifdef FP_HAS_TANGENTS
  vertex.tangent = tangents;
#endif
#ifdef FP_HAS_COLORS
  vertex.color *= vec4(srgbToLinear(fp_vertexColor.rgb), fp_vertexColor.a);
#endif
#ifdef ON_MAP
  fp_layOnMap(vertex);
#endif
#ifdef FP_HAS_HOOK
  vertexMain(vertex);
#endif

  mat3 m = vertex.worldFromModel;
  fp_position = m * vertex.position + vertex.origin;
  fp_uv = vertex.uv;
  fp_color = vertex.color;
#ifdef FP_HAS_UVS2
  fp_uv2 = vertex.uv2;
#endif
#ifdef FP_NAMES_FEATURE
  fp_feature = vertex.feature;
#endif

  // Cofactors are the inverse transpose without the division, so a flattened model keeps its
  // normals. The matrix is scaled first, as a planet's cofactors would overflow.
  vec3 extent = abs(m[0]) + abs(m[1]) + abs(m[2]);
  m /= max(extent.x + extent.y + extent.z, 1e-30);
  mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
  bool mirrored = dot(m[0], cofactors[0]) < 0.0;
  vec3 normal = cofactors * vertex.normal;
  fp_normal = normal * (mirrored ? -1.0 : 1.0) * inversesqrt(max(dot(normal, normal), 1e-37));
#if defined(FP_HAS_TANGENTS) && defined(FP_NORMAL_MAP)
  vec3 tangent = m * vertex.tangent.xyz;
  tangent *= inversesqrt(max(dot(tangent, tangent), 1e-37));
  fp_tangent = vec4(tangent, mirrored ? -vertex.tangent.w : vertex.tangent.w);
#endif

#ifdef FP_PICK
  fp_id = fp_draw.z == 0 ? 0u : uint(fp_draw.z) + uint(slot);
  if (fp_features.x != 0u) fp_id = fp_features.x + uint(vertex.instance) * fp_features.y;
  fp_unlifted = fp_position;
#endif
#ifdef FP_HAS_HOOK
  if (vertex.lift != 0.0) {
    fp_position -= vertex.lift * (frame.orthographic > 0.0 ? frame.forward : normalize(fp_position));
  }
#endif

  gl_Position = frame.clipFromEye * vec4(fp_position, 1.0);
  // SwiftShader tilts the depth of a triangle that has a corner exactly beside the eye.
  if (gl_Position.w == 0.0) gl_Position.w = -1e-6 * (abs(gl_Position.x) + abs(gl_Position.y));
  float depth = frame.orthographic > 0.0 ? dot(frame.forward, fp_position) : gl_Position.w;
#ifdef FP_OWNS_DEPTH
  gl_Position.z = depth * frame.unsplitDepthMap.x + frame.unsplitDepthMap.y;
#else
  gl_Position.z = depth * frame.depthMap.x + frame.depthMap.y;
#endif
#ifdef FP_HAS_HOOK
  gl_Position.xy += vertex.offset * vec2(2.0, -2.0) / frame.viewport * gl_Position.w;
#endif
  gl_PointSize = vertex.pointSize * frame.pixelRatio;

#ifdef FP_FINISHES_VERTEX
  fp_finishVertex(vertex, slot);
#endif

  int skipped = mirrored ? FP_DRAW_SKIP_MIRRORED : FP_DRAW_SKIP_UNMIRRORED;
  if (slot >= fp_draw.y || (fp_draw.w & skipped) != 0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
