import {
  DrawCommand,
  EnvironmentMap,
  Geometry,
  Material,
  PointLight,
  Texture,
  autoExposure,
  bloom,
  boxGeometry,
  deferredPipeline,
  forwardPipeline,
  grain,
  motionBlur,
  outline,
  sharpen
} from 'farplane';
import {Globe, PointCollection, Sky, blueMarbleImagery, singleImage} from 'farplane/primitives';
import {SITE, at, placeAt, worldFromSite} from '../../../sandcastle/fair/valley';
import {plainImagery} from './guests';
import {createStage, look, rgbAt, toDataUrl} from './stage';

const times = (count, make) => Array.from({length: count}, (_, i) => make(i));
const texel = (...color) => new Texture({data: Uint8Array.from(color), width: 1, height: 1});
const white = () => texel(255, 255, 255, 255);

/** A red square with all that a material and a geometry can have at once, eight textures included. */
function richSquare() {
  const corners = [
    [-20, -20],
    [20, -20],
    [20, 20],
    [-20, 20]
  ];
  const repeated = (...values) => corners.flatMap(() => values);
  const [longitude, latitude] = placeAt(0, 0);
  const onMap = corners.flatMap((corner) => {
    const place = placeAt(...corner);
    return [place[0] - longitude, place[1] - latitude, 0];
  });
  const geometry = new Geometry({
    positions: corners.flatMap((corner) => [...corner, 0]),
    ...{normals: repeated(0, 0, 1), tangents: repeated(1, 0, 0, 1), colors: repeated(1, 1, 1, 1)},
    ...{uvs: repeated(0, 0), uvs2: repeated(0, 0), indices: [0, 1, 2, 0, 2, 3]},
    map: {origin: [longitude, latitude, SITE.height], positions: onMap}
  });
  const normal = new Texture({
    data: Uint8Array.of(128, 128, 255, 255),
    width: 1,
    height: 1,
    colorSpace: 'linear'
  });
  const material = new Material({
    maps: {
      color: white(),
      normal,
      occlusion: {texture: white(), uvSet: 1},
      metallicRoughness: white(),
      emissive: white()
    },
    textures: {a: white(), b: white(), c: texel(255, 0, 0, 255)},
    environment: new EnvironmentMap({texture: texel(60, 60, 60, 255), size: 32}),
    transmission: 0.05,
    glsl: {
      vertex: 'void vertexMain(inout Vertex vertex) { vertex.feature = 0; }',
      fragment: `void fragmentMain(in Fragment fragment, inout Surface surface) {
        surface.color *= texture(a, fragment.uv) * texture(b, fragment.uv) * texture(c, fragment.uv2);
      }`
    }
  });
  const features = {count: 1, idOf: () => 'square'};
  return new DrawCommand({geometry, material, modelMatrix: worldFromSite, features});
}

const show = (scene, ...commands) => scene.primitives.add({update: () => commands});

/** Daylight through the sky, a lamp, and their shadows at the sizes that they have by default. */
function lightFully(scene) {
  scene.primitives.add(new Sky({fog: {visibility: 1e6}}));
  scene.sun.castShadow = true;
  scene.sun.direction = worldFromSite.transformAsVector([0.5, 0, 0.8]);
  scene.lights.add(
    new PointLight({position: at(0, 0, 30), intensity: 1e6, range: 90, castShadow: true})
  );
}

/** Each fills a scene so that its middle is red. */
const CASES = {
  'the richest material under all light'(scene) {
    lightFully(scene);
    show(scene, richSquare());
    scene.mode = 'columbus';
  },
  'the same, deferred, with variance shadows and the other effects'(scene) {
    lightFully(scene);
    show(scene, richSquare());
    scene.shadows.filter = 'variance';
    const effects = [autoExposure(), motionBlur(), outline({ids: ['square']}), sharpen(), grain()];
    scene.pipeline = deferredPipeline({effects});
  },
  'twelve imagery layers, one of them 5,000 pixels wide'(scene) {
    lightFully(scene);
    const pen = new OffscreenCanvas(5000, 100).getContext('2d');
    pen.fillStyle = 'rgb(255 0 0 / 0.9)';
    pen.fillRect(0, 0, 5000, 100);
    const wide = singleImage({image: pen.canvas, bounds: [0, 27, 100, 29]});
    const veils = times(10, () => plainImagery([0, 0, 255, 40], 1));
    scene.primitives.add(new Globe({imagery: [blueMarbleImagery(), ...veils, wide], lit: true}));
    scene.camera.setView({...SITE, height: 50_000});
  },
  '20,000 instances and 100,000 points'(scene) {
    const placed = (i) =>
      worldFromSite
        .clone()
        .translate([0, 0, -i])
        .scale(i === 0 ? 20 : 0.1);
    const instances = times(20_000, (i) => ({modelMatrix: placed(19_999 - i)}));
    const material = new Material({color: 'red'});
    show(scene, new DrawCommand({geometry: boxGeometry(), material, instances}));
    const beside = [...placeAt(25, 0), SITE.height];
    const position = Float64Array.from({length: 300_000}, (_, i) => beside[i % 3]);
    scene.primitives.add(new PointCollection({items: {position}, defaults: {size: 1}}));
  },
  'a canvas 3,000 pixels wide'(scene) {
    scene.canvas.style.cssText = 'width: 3000px; height: 30px';
    scene.camera.fovy = 1;
    scene.pipeline = forwardPipeline({effects: [bloom()]});
    const material = new Material({color: 'red'});
    show(scene, new DrawCommand({geometry: boxGeometry(), material, modelMatrix: worldFromSite}));
  }
};

/** Draws and picks what asks most of a device, each in a scene of its own. */
export async function tryExtremes() {
  const findings = {};
  for (const [name, fill] of Object.entries(CASES)) {
    const {scene, takeErrors} = createStage(48, 32);
    scene.camera.setView({...SITE, height: SITE.height + 100});
    fill(scene);
    const picture = await look(scene);
    const {clientWidth, clientHeight} = scene.canvas;
    findings[name] = {
      picture: toDataUrl(picture),
      color: rgbAt(picture, [picture.width / 2, picture.height / 2]),
      isPicked: !!(await scene.pick(clientWidth / 2, clientHeight / 2)),
      errors: takeErrors()
    };
    scene.destroy();
    scene.canvas.remove();
  }
  return findings;
}

/** Asks for too much in three ways, to show that the limits are enforced. */
export function exceedLimits() {
  const gl = document.createElement('canvas').getContext('webgl2');
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R8, 2049, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.drawBuffers(times(5, (i) => gl.COLOR_ATTACHMENT0 + i));

  const each = (count, write) => times(count, write).join('\n');
  const sources = {
    [gl.VERTEX_SHADER]: `${each(16, (i) => `out vec4 v${i};`)}
      void main() { ${each(16, (i) => `v${i} = vec4(gl_VertexID);`)} }`,
    [gl.FRAGMENT_SHADER]: `${each(17, (i) => `uniform sampler2D s${i};`)}
      uniform vec4 many[225];
      out vec4 color;
      void main() { ${each(17, (i) => `color += texture(s${i}, many[int(gl_FragCoord.x)].xy);`)} }`
  };
  const program = gl.createProgram();
  for (const [type, source] of Object.entries(sources)) {
    const shader = gl.createShader(Number(type));
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return gl.getSupportedExtensions();
}
