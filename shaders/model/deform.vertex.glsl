// `pose` holds three rows for each joint, and from `firstWeight` on the morph targets that count,
// as (target, weight), up to a weight of 0. `targets` holds MORPH_CHANNELS displacements for each
// vertex of each target.

vec4 texelOf(highp sampler2D table, int index) {
  int width = textureSize(table, 0).x;
  return texelFetch(table, ivec2(index % width, index / width), 0);
}

#ifdef MORPH_CHANNELS
void morph(inout Vertex vertex) {
  for (int at = firstWeight; ; at++) {
    vec2 target = texelOf(pose, at).xy;
    if (target.y == 0.0 || int(target.x) >= targetCount) break;
    int first = (int(vertexIndex) * targetCount + int(target.x)) * MORPH_CHANNELS;
    vertex.position += target.y * texelOf(targets, first).xyz;
#ifdef MORPH_NORMAL
    vertex.normal += target.y * texelOf(targets, first + MORPH_NORMAL).xyz;
#endif
#ifdef MORPH_TANGENT
    vertex.tangent.xyz += target.y * texelOf(targets, first + MORPH_TANGENT).xyz;
#endif
#ifdef MORPH_TEXCOORD_0
    vertex.uv += target.y * texelOf(targets, first + MORPH_TEXCOORD_0).xy;
#endif
  }
}
#endif

#ifdef JOINT_SETS
mat3x4 blendJoints(vec4 joints, vec4 weights) {
  mat3x4 rows = mat3x4(0.0);
  // The weights fall, so the first 0 is the end.
  for (int i = 0; i < 4 && weights[i] > 0.0; i++) {
    int first = 3 * int(joints[i]);
    rows += weights[i] * mat3x4(texelOf(pose, first), texelOf(pose, first + 1), texelOf(pose, first + 2));
  }
  return rows;
}

void bend(inout Vertex vertex) {
  mat3x4 rows = blendJoints(joints0, weights0);
#if JOINT_SETS > 1
  rows += blendJoints(joints1, weights1);
#endif
  vertex.position = vec4(vertex.position, 1.0) * rows;
  vertex.normal = vec4(vertex.normal, 0.0) * rows;
  vertex.tangent.xyz = vec4(vertex.tangent.xyz, 0.0) * rows;
}
#endif

void vertexMain(inout Vertex vertex) {
#ifdef MORPH_CHANNELS
  morph(vertex);
#endif
#ifdef JOINT_SETS
  bend(vertex);
#endif
}
