/** The `frame` block of every shader. */
export const FRAME_BLOCK = {
  block: 'fp_Frame',
  instance: 'frame',
  fields: {
    clipFromEye: 'mat4',
    eye: 'vec3',
    time: 'float',
    forward: 'vec3',
    pixelRatio: 'float',
    right: 'vec3',
    orthographic: 'float',
    up: 'vec3',
    exposure: 'float',
    debugTint: 'vec4',
    toneCurve: 'vec4',
    sunDirection: 'vec3',
    /** What hides a sun that has set: nothing (0), a globe (1) or a map (2). */
    planet: 'float',
    sunLight: 'vec3',
    ambientLight: 'vec3',
    viewport: 'vec2',
    viewportOrigin: 'vec2',
    halfSize: 'vec2',
    depthRange: 'vec2',
    depthMap: 'vec2',
    unsplitDepthMap: 'vec2'
  }
} as const;

export type FrameField = keyof typeof FRAME_BLOCK.fields;
