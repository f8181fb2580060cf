import {
  ambientOcclusion,
  bloom,
  colorGrading,
  deferredPipeline,
  forwardPipeline,
  toDegrees,
  vignette
} from 'farplane';
import {KITE_HEIGHT, PLACES, showFair} from '../../../sandcastle/fair/fair';
import {KITE_CIRCLE} from '../../../sandcastle/fair/kite';
import {SITE, at, placeAt, valley} from '../../../sandcastle/fair/valley';
import {changes, createStage, look, loseContext, rgbAt, toDataUrl} from './stage';

const PIPELINES = {forward: forwardPipeline, deferred: deferredPipeline};

/** Where each thing is, in metres east, north and up of the middle of the town. */
const SPOTS = {
  ground: [-110, -325, 0],
  // The kite is out there only if its joints have moved it.
  kite: [PLACES.kite[0], PLACES.kite[1] - KITE_CIRCLE, KITE_HEIGHT],
  house: [-61, -141, 8],
  pond: [...PLACES.pond, 0],
  path: [-100, -240 - 70 * Math.sin(Math.PI / 3), 0],
  gate: [...PLACES.gate, 0],
  dome: [...PLACES.dome, 12],
  mirror: [...PLACES.mirror, 24],
  lantern: [178 * Math.cos(0.65 * Math.PI), -240 - 50 * Math.sin(0.65 * Math.PI), 0],
  // Ground from which the mirror ball hides the sun, and the floodlight.
  sunShadow: [PLACES.mirror[0] + 38, PLACES.mirror[1] + 22, 0],
  lampShadow: [PLACES.mirror[0] - 39, PLACES.mirror[1] - 27, 0]
};

function aim({camera, mode}) {
  camera.fovy = 60;
  if (mode !== '2d') return camera.lookAt({eye: at(0, -520, 210), target: at(0, -170, 50)});
  const [longitude, latitude] = placeAt(0, -190);
  camera.setView({longitude, latitude, height: SITE.height});
  camera.orthographicHeight = 380;
}

function describeHit(fair, hit) {
  if (!hit) return {};
  const {longitude, latitude, height} = toDegrees(hit.position);
  const {name, address} = hit.id?.properties ?? {};
  return {
    part: Object.keys(fair).find((key) => fair[key] === hit.primitive),
    id: name ?? address ?? hit.id,
    height: height - SITE.height,
    aboveTerrain: height - valley(longitude, latitude, 20)
  };
}

/** The picture while something is changed. `change(false)` undoes it. */
async function lookWith(scene, change) {
  change(true);
  const picture = await look(scene);
  change(false);
  return picture;
}

/** What one combination shows and picks, and how that changes as its parts are taken away. */
async function examine({scene, gl, takeErrors}, fair, effects, {loses}) {
  const {dome, mirror, lights} = fair;
  // The probe is drawn once more when all that it sees has loaded.
  await scene.settled();
  mirror.probe.invalidate();
  const picture = await look(scene);
  const {stages, frustums, lights: lit} = scene.stats;
  const pixels = Object.entries(SPOTS).map(([name, spot]) => [
    name,
    scene.project(at(...spot)).map((value) => Math.floor(value) + 0.5)
  ]);
  const pixelOf = Object.fromEntries([...pixels, ['farGround', [24.5, 8.5]]]);
  const pickEach = async () => {
    const picks = Object.entries(pixelOf).map(async ([name, pixel]) => [
      name,
      describeHit(fair, await scene.pick(...pixel))
    ]);
    return Object.fromEntries(await Promise.all(picks));
  };
  const colorsIn = (image) =>
    Object.fromEntries(pixels.map(([name, pixel]) => [name, rgbAt(image, pixel)]));
  const partsOf = (hits) => hits.map((hit) => describeHit(fair, hit).part);

  const found = {
    picture: toDataUrl(picture),
    ...{stages: stages.flat(), frustums, lights: lit.visible},
    colors: colorsIn(picture),
    picks: await pickEach(),
    underDome: partsOf(await scene.pickAll(...pixelOf.dome)),
    inRectangle: partsOf(await scene.pickRectangle(0, 0, picture.width, picture.height))
  };

  if (loses) {
    await loseContext(scene, gl);
    found.changedByLoss = changes(picture, await look(scene), 2).length;
    found.picksAfterLoss = await pickEach();
  }

  found.changedByEffect = {};
  for (const effect of effects) {
    const without = await lookWith(scene, (isOff) => (effect.enabled = !isOff));
    found.changedByEffect[effect.type] = changes(picture, without, 2).length;
  }

  const bare = await lookWith(scene, (isBare) => {
    for (const light of lights.slice(1)) light.show = !isBare;
    mirror.commands[0].castShadow = !isBare;
    mirror.probe.position = isBare ? at(...PLACES.pond, 3) : at(...SPOTS.mirror);
    scene.primitives[isBare ? 'remove' : 'add'](dome);
  });
  const [x, y] = pixelOf.mirror;
  const isOnMirror = (pixel) => Math.hypot(pixel[0] - x, pixel[1] - y) < 8;
  found.bareColors = colorsIn(bare);
  found.changedOnMirror = changes(picture, bare, 24).filter(isOnMirror).length;
  return {...found, errors: takeErrors()};
}

/** Examines the fair in each of `combinations`, one after another in the same scene. */
export async function examineFair({combinations}) {
  const stage = createStage(192, 128);
  const {scene} = stage;
  const fair = await showFair(scene, {
    shadowMapSize: 256,
    probeSize: 32,
    tileSize: 16,
    maxScreenSpaceError: 8
  });
  void fair.kite.play('Fly', {speed: 0});
  const effects = [
    ambientOcclusion(),
    bloom({threshold: 0.5}),
    colorGrading({saturation: 1.1}),
    vignette()
  ];
  const findings = {};
  for (const {name, path, mode, antialias, ...options} of combinations) {
    Object.assign(scene, {mode, antialias, pipeline: PIPELINES[path]({effects})});
    aim(scene);
    findings[name] = await examine(stage, fair, effects, options);
  }
  return findings;
}
