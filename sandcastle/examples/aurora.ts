/**
 * Aurora
 * Sunset over Europe from orbit, with no key, server or copied asset. The northern lights are one
 * command with its own shader. Drag the Earth, or change a colour and press Run.
 */
import {DrawCommand, Material} from 'farplane';
import {createGlobeViewer, nightLightsImagery} from 'farplane/primitives';
import {curtains, glsl} from '../aurora/curtains';

// The Earth, its air and its cities, lit by the sun of that minute.
const {camera, globe, scene} = createGlobeViewer('#map', {lit: true});
globe.imagery.add(nightLightsImagery(), {night: true});
scene.time = '2025-02-20T18:56Z';
scene.exposure.ev100 = 14;
const inOrbit = {longitude: 30, latitude: 49, height: 1_900_000};
camera.setView({...inOrbit, heading: -42, pitch: -46});

// A command says what to draw. The scene culls, sorts and picks it.
const material = new Material({
  uniforms: {low: '#2bff88', high: '#c02bff'},
  blend: 'additive',
  lit: false,
  doubleSided: true,
  glsl
});
const aurora = new DrawCommand({...curtains, material, id: 'aurora'});

// A primitive is any object with `update`.
scene.primitives.add({
  name: 'Aurora',
  update(frameState) {
    frameState.requestRender();
    return [aurora];
  }
});
