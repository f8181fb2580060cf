/**
 * Aurora
 * Dusk over Europe, with no key, server or copied asset. The northern lights are one command with
 * its own shader. Drag the Earth, or change a colour and press Run.
 */
import {DrawCommand, Material} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';
import {nightLightsImagery} from 'farplane/primitives';
import {curtains, glsl} from '../aurora/curtains';

// The Earth, its air and its cities, lit by the sun of that minute.
const {camera, globe, scene} = createGlobeViewer('#map', {lit: true});
globe.imagery.add(nightLightsImagery(), {night: true});
scene.time = '2025-02-10T17:10Z';
scene.exposure.ev100 = 14;
camera.setView({longitude: 12, latitude: 38, height: 3e6, pitch: -58});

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
  update(frameState) {
    frameState.requestRender();
    return [aurora];
  }
});
