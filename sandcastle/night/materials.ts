import {Material} from 'farplane';
import streets from './streets.glsl';
import windows from './windows.glsl';

/** Metres from one street to the next. */
export const PITCH = 64;

export const asphalt = new Material({
  color: '#55565c',
  uniforms: {pitch: PITCH},
  glsl: {
    vertex: `out vec2 onGround;
      void vertexMain(inout Vertex vertex) {
        onGround = vertex.position.xy * length(vertex.worldFromModel[0]);
      }`,
    fragment: streets
  }
});

export const facade = new Material({
  emissive: 'white',
  emissiveLuminance: 6,
  glsl: {
    vertex: `out vec3 onWall;
      out float wallness;
      void vertexMain(inout Vertex vertex) {
        mat3 axes = vertex.worldFromModel;
        vec3 metres = (vertex.position + 0.5) * vec3(length(axes[0]), length(axes[1]), length(axes[2]));
        onWall = vec3(dot(metres.yx, abs(vertex.normal.xy)), metres.z, dot(vertex.normal.xy, vec2(3.0, 7.0)));
        wallness = 1.0 - abs(vertex.normal.z);
      }`,
    fragment: windows
  }
});

export const stone = new Material({roughness: 0.8});
export const lacquer = new Material({roughness: 0.3, metallic: 0.3});

/** Shines in its command's colour. */
export const bulb = new Material({
  lit: false,
  toneMapped: true,
  glsl: {
    fragment: `void fragmentMain(in Fragment fragment, inout Surface surface) {
      surface.color.rgb *= 60.0 * frame.exposure;
    }`
  }
});
