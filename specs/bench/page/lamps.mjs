// Small coloured lamps over the boxes and a grey ground, at night. They are spread evenly over the
// picture and turn with the camera, so every one is in view and moves in every frame.
import {CANVAS, COLORS, FOVY_DEGREES, FRAMES_A_TURN, LOCAL} from './field.mjs';
import {readCanvas} from './read-canvas.mjs';

export const LAMP = {range: 14, candela: 300, height: 4};
export const GROUND = {size: 2000, color: [0.6, 0.6, 0.6]};
export const AMBIENT_LUX = 0.3;

/** Where each lamp stands while the camera looks north. */
function scatterLamps(field, count) {
  const {eye, target} = field.view(0, LOCAL);
  const pitch = Math.atan2(-eye[2], target[1]);
  const half = Math.tan((FOVY_DEGREES * Math.PI) / 360);
  return Array.from({length: count}, (_, i) => {
    const x = (2 * ((i * 0.618034) % 1) - 1) * half * (CANVAS.width / CANVAS.height);
    const y = ((2 * i + 1) / count - 1) * half;
    const reach = (LAMP.height - eye[2]) / (Math.sin(pitch) + y * Math.cos(pitch));
    const north = reach * (Math.cos(pitch) - y * Math.sin(pitch));
    return {east: reach * x, north, color: COLORS[i % COLORS.length]};
  });
}

/** Writes a lamp's position on a frame, in `LOCAL` or `WORLD`. */
function placeLamp({east, north}, frame, basis, position) {
  const heading = (2 * Math.PI * frame) / FRAMES_A_TURN;
  const x = east * Math.cos(heading) + north * Math.sin(heading);
  const y = north * Math.cos(heading) - east * Math.sin(heading);
  for (let i = 0; i < 3; i++) {
    position[i] = basis[12 + i] + basis[i] * x + basis[4 + i] * y + basis[8 + i] * LAMP.height;
  }
  return position;
}

/**
 * Makes a contender's lamps with `create(color)`, and returns its `draw`. It throws unless each
 * lights, on average, a good part of the pixels that it could.
 */
export function withLamps({canvas, field, count, basis}, {create, move, draw}) {
  const lamps = scatterLamps(field, count);
  const lights = lamps.map(({color}) => create(color));
  const position = [0, 0, 0];
  const drawLit = (frame) => {
    for (let i = 0; i < count; i++) move(lights[i], placeLamp(lamps[i], frame, basis, position));
    draw(frame);
  };
  drawLit(0);
  const pixels = readCanvas(canvas, CANVAS.width, CANVAS.height);
  let lit = 0;
  for (let at = 0; at < pixels.length; at += 4)
    lit += Math.max(...pixels.subarray(at, at + 3)) > 100;
  if (lit < 40 * count) throw new Error(`${count} lamps light ${lit} pixels.`);
  return drawLit;
}
