// The greatest velocity in a block of texels: first in each tile, then among a tile's neighbours.
uniform highp usampler2D velocities;
out uvec4 result;

void main() {
  ivec2 size = textureSize(velocities, 0);
  ivec2 corner = ivec2(gl_FragCoord.xy) * int(block.x) - int(block.y);
  int side = int(block.z);
  float greatest = 0.0;
  result = uvec4(0);
  for (int i = 0; i < side * side; i++) {
    ivec2 at = corner + ivec2(i % side, i / side) * int(block.w);
    uint word = texelFetch(velocities, clamp(at, ivec2(0), size - 1), 0).r;
    float speed = length(unpackHalf2x16(word) * frame.viewport);
    if (speed > greatest) result = uvec4(word);
    greatest = max(greatest, speed);
  }
}
