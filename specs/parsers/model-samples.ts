import {Model} from 'farplane/primitives';
import {compress, ktx2} from '../support/compressed-models';
import {
  SQUARE,
  SQUARE_NORMALS,
  SQUARE_UVS,
  animation,
  glb,
  splitGlb,
  square
} from '../support/gltf';
import {concat, utf8} from '../support/tiles';
import {jsonBytes} from './mutations';

export const MAX_BYTES = 2 ** 20;

/** The JSON of a GLB, and the way back from a changed one to a file. */
export function glbSample(file) {
  const {json, binary} = splitGlb(file);
  for (const accessor of json.accessors) accessor.min = accessor.max = undefined;
  const write = (changed) => {
    const text = jsonBytes(changed);
    const lengths = Uint32Array.of(2, 28 + text.length + binary.length, text.length);
    const chunk = [Uint32Array.of(binary.length), utf8('BIN\0'), binary];
    return concat([utf8('glTF'), lengths, utf8('JSON'), text, ...chunk]);
  };
  return {json: JSON.parse(JSON.stringify(json)), write};
}

async function read(bytes) {
  const model = await Model.load(bytes, {maxBytes: MAX_BYTES, baseUrl: 'http://127.0.0.1/'});
  model.animations.forEach((clip) => clip.play());
  for (const time of [0, 0.5]) model.update({morph: 0, time, deltaTime: 0.5, ...FRAME});
}

const FRAME = {passes: {color: true}, requestRender() {}, offerLight() {}, addCredit() {}};

const animated = () =>
  glb((writer) => ({
    meshes: [
      {
        weights: [0.5],
        primitives: [
          square(writer, {
            attributes: {
              JOINTS_0: writer.accessor(new Uint8Array(16), 4),
              WEIGHTS_0: writer.accessor(new Array(16).fill(0.25), 4)
            },
            targets: [
              {
                POSITION: writer.accessor(SQUARE, 3, {
                  sparse: {
                    count: 1,
                    indices: {bufferView: writer.view(Uint8Array.of(2)), componentType: 5121},
                    values: {bufferView: writer.view(Float32Array.of(1, 2, 3))}
                  }
                })
              }
            ]
          })
        ]
      }
    ],
    nodes: [
      {children: [1, 2], matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]},
      {mesh: 0, skin: 0, weights: [1], name: 'body'},
      {translation: [1, 2, 3], rotation: [0, 0, 0, 1], scale: [1, 1, 1]}
    ],
    skins: [{joints: [2], inverseBindMatrices: writer.accessor(new Array(16).fill(1), 16)}],
    scene: 0,
    scenes: [{nodes: [0]}],
    animations: [
      animation(writer, {path: 'scale', times: [0, 1], values: [1, 1, 1, 2, 2, 2]}),
      animation(writer, {
        node: 1,
        path: 'weights',
        times: [0],
        values: [0, 1, 0],
        interpolation: 'CUBICSPLINE'
      })
    ]
  }));

const furnished = (image) =>
  glb((writer) => ({
    asset: {version: '2.0', copyright: 'Survey'},
    extensionsRequired: ['KHR_texture_basisu'],
    primitive: {
      material: 0,
      attributes: {
        NORMAL: writer.accessor(SQUARE_NORMALS, 3),
        TEXCOORD_0: writer.accessor(SQUARE_UVS, 2),
        COLOR_0: writer.accessor(new Uint8Array(16), 4, {normalized: true})
      }
    },
    materials: [
      {
        alphaMode: 'MASK',
        emissiveFactor: [1, 0, 0],
        pbrMetallicRoughness: {baseColorTexture: {index: 0, texCoord: 0}, metallicFactor: 1},
        normalTexture: {
          index: 0,
          scale: 1,
          extensions: {KHR_texture_transform: {offset: [0, 0], rotation: 1}}
        },
        extensions: {
          KHR_materials_clearcoat: {clearcoatFactor: 1, clearcoatTexture: {index: 0}},
          KHR_materials_pbrSpecularGlossiness: {diffuseFactor: [1, 1, 1, 1]}
        }
      }
    ],
    textures: [{sampler: 0, extensions: {KHR_texture_basisu: {source: 0}}}],
    samplers: [{wrapS: 33071}],
    images: [{uri: `data:;base64,${Buffer.from(image).toString('base64')}`}],
    nodes: [
      {
        mesh: 0,
        extensions: {
          EXT_mesh_gpu_instancing: {attributes: {TRANSLATION: writer.accessor(SQUARE, 3)}}
        }
      },
      {camera: 0, extensions: {KHR_lights_punctual: {light: 0}}}
    ],
    cameras: [{perspective: {yfov: 1}}],
    extensions: {
      KHR_lights_punctual: {
        lights: [
          {type: 'spot', intensity: 2, range: 9, color: [1, 1, 1], spot: {outerConeAngle: 1}}
        ]
      }
    }
  }));

const triangles = () =>
  glb((writer) => ({
    primitive: {mode: 4, indices: writer.accessor(Uint16Array.of(0, 1, 2, 0, 2, 3), 1)}
  }));

const model = (file) => ({...glbSample(file), read, names: /^Model: cannot load /});

export const MODEL_SAMPLES = {
  'a GLB with a skin, morphs and animations': () => model(animated()),
  'a GLB with textures, lights and instances': async () =>
    model(furnished(await ktx2(() => [128, 128, 255, 255], 'UASTC'))),
  'a GLB with Draco': async () => model(await compress(triangles(), 'draco')),
  'a GLB with meshopt': async () => model(await compress(triangles(), 'meshopt')),
  'a glTF with a data URI': () => {
    const {json, binary} = splitGlb(triangles());
    json.buffers[0].uri = `data:;base64,${Buffer.from(binary).toString('base64')}`;
    return {...model(triangles()), json, write: jsonBytes};
  }
};
