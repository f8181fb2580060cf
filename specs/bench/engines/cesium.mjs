import {CANVAS, COLORS, FOVY_DEGREES, WORLD} from '../page/field.mjs';

// The release build, which has none of the argument checks in the package's source.
globalThis.CESIUM_BASE_URL = '/cesium/';
export const cesium = await import(`${location.origin}/cesium/index.js`);

const {BoundingSphere, Cartesian2, Cartesian3, Color, Matrix4} = cesium;
const colors = COLORS.map((color) => new Color(...color));

// Of the automatic uniforms only `czm_modelView` changes between draws; `czm_normal` would cost a
// matrix inverse for each.
const COMMAND_VERTEX_SHADER = `
in vec3 position;
in vec3 normal;
out vec3 v_normal;
void main() {
  v_normal = mat3(czm_modelView) * normal;
  gl_Position = czm_projection * (czm_modelView * vec4(position, 1.0));
}`;

const BATCH_VERTEX_SHADER = `
in vec3 position3DHigh;
in vec3 position3DLow;
in vec3 normal;
in vec4 color;
in float batchId;
out vec3 v_normal;
out vec4 v_color;
void main() {
  v_normal = czm_normal * normal;
  v_color = color;
  gl_Position = czm_modelViewProjectionRelativeToEye * czm_computePosition();
}`;

function lambertShader(declarations, color) {
  return `
${declarations}
in vec3 v_normal;
void main() {
  float light = 0.4 + 0.6 * max(dot(normalize(v_normal), vec3(0.3, 0.5, 0.81)), 0.0);
  out_FragColor = vec4(${color}.rgb * light, 1.0);
}`;
}

/** A bare scene has no globe, sky, sun or moon. What else the boxes do not need is turned off. */
export function createScene(canvas) {
  const scene = new cesium.Scene({
    canvas,
    contextOptions: {webgl: {antialias: false}},
    msaaSamples: 4,
    scene3DOnly: true,
    orderIndependentTranslucency: false
  });
  scene.rethrowRenderErrors = true;
  scene.backgroundColor = Color.BLACK;
  scene.fog.enabled = false;
  scene.sunBloom = false;
  // The boxes fit in one frustum, so logarithmic depth would only cost.
  scene.logarithmicDepthBuffer = false;
  scene.screenSpaceCameraController.enableCollisionDetection = false;
  const halfHeight = Math.tan((FOVY_DEGREES * Math.PI) / 360);
  scene.camera.frustum.fov = 2 * Math.atan((halfHeight * CANVAS.width) / CANVAS.height);
  return scene;
}

export function contender(scene, field, move) {
  const time = cesium.JulianDate.fromIso8601('2020-06-21T12:00:00Z');
  const {position, direction, right, up} = scene.camera;
  return {
    scene,
    draw(frame) {
      move?.(frame);
      const view = field.view(frame, WORLD);
      Cartesian3.unpack(view.eye, 0, position);
      Cartesian3.subtract(Cartesian3.unpack(view.target), position, direction);
      Cartesian3.normalize(direction, direction);
      Cartesian3.normalize(Cartesian3.cross(direction, Cartesian3.unpack(view.up), right), right);
      Cartesian3.cross(right, direction, up);
      scene.initializeFrame();
      scene.render(time);
    },
    pick: (x, y) => scene.pick(new Cartesian2(x, y), 1, 1)?.id
  };
}

function createGeometry({positions, normals, indices}, positionType) {
  const attribute = (componentDatatype, values) =>
    new cesium.GeometryAttribute({
      componentDatatype,
      componentsPerAttribute: 3,
      values: cesium.ComponentDatatype.createTypedArray(componentDatatype, values)
    });
  return new cesium.Geometry({
    attributes: {
      position: attribute(positionType, positions),
      normal: attribute(cesium.ComponentDatatype.FLOAT, normals)
    },
    indices: indices.slice(),
    boundingSphere: new BoundingSphere(Cartesian3.ZERO, Math.sqrt(3) / 2)
  });
}

class OneCommand {
  constructor(command) {
    this.command = command;
  }

  update(frameState) {
    frameState.commandList.push(this.command);
  }

  isDestroyed() {
    return false;
  }
}

/** A primitive for each box, which pushes one `DrawCommand`. All share one program. */
export function separate(canvas, field, setUp) {
  const scene = createScene(canvas);
  setUp?.(scene, cesium);
  const {context} = scene;
  const attributeLocations = {position: 0, normal: 1};
  const shaderProgram = cesium.ShaderProgram.fromCache({
    context,
    attributeLocations,
    vertexShaderSource: COMMAND_VERTEX_SHADER,
    fragmentShaderSource: lambertShader('uniform vec4 u_color; uniform vec4 u_pick;', 'u_color')
  });
  const renderState = cesium.RenderState.fromCache({
    cull: {enabled: true},
    depthTest: {enabled: true}
  });
  const upload = (mesh) =>
    cesium.VertexArray.fromGeometry({
      context,
      attributeLocations,
      geometry: createGeometry(mesh, cesium.ComponentDatatype.FLOAT),
      bufferUsage: cesium.BufferUsage.STATIC_DRAW,
      interleave: true
    });
  const shared = field.ownMeshes ? undefined : upload(field.mesh());

  function place(box, frame, {modelMatrix, boundingVolume}) {
    Matrix4.getTranslation(field.place(box, frame, WORLD, modelMatrix), boundingVolume.center);
  }

  // CesiumJS does not sort opaque commands, so they are added material by material.
  const commands = new Array(field.boxes.length);
  const materialOf = (id) => field.boxes[id].material;
  for (const id of [...field.boxes.keys()].sort((a, b) => materialOf(a) - materialOf(b))) {
    const box = field.boxes[id];
    const color = colors[box.material];
    const pickColor = context.createPickId({id}).color;
    const radius = Math.hypot(box.width, box.depth, box.height) / 2;
    commands[id] = new cesium.DrawCommand({
      vertexArray: shared ?? upload(field.mesh(box)),
      shaderProgram,
      renderState,
      pass: cesium.Pass.OPAQUE,
      modelMatrix: new Matrix4(),
      boundingVolume: new BoundingSphere(Cartesian3.ZERO, radius),
      uniformMap: {u_color: () => color, u_pick: () => pickColor},
      pickId: 'u_pick'
    });
    place(box, 0, commands[id]);
    scene.primitives.add(new OneCommand(commands[id]));
  }
  return contender(scene, field, (frame) => {
    for (const index of field.movers) place(field.boxes[index], frame, commands[index]);
  });
}

/**
 * A `Primitive` with a geometry instance for each box. It is culled only as a whole, so with
 * `tileMetres` the field is cut into squares of one `Primitive` each.
 */
export function batched(canvas, field, tileMetres) {
  const scene = createScene(canvas);
  const mesh = field.mesh();
  const tileOf = (id) => {
    const {east, north} = field.boxes[id];
    return tileMetres ? `${Math.floor(east / tileMetres)} ${Math.floor(north / tileMetres)}` : '';
  };
  const instanceOf = (id) =>
    new cesium.GeometryInstance({
      id,
      geometry: createGeometry(mesh, cesium.ComponentDatatype.DOUBLE),
      modelMatrix: field.place(field.boxes[id], 0, WORLD, new Matrix4()),
      attributes: {
        color: cesium.ColorGeometryInstanceAttribute.fromColor(colors[field.boxes[id].material])
      }
    });
  const appearance = new cesium.PerInstanceColorAppearance({
    closed: true,
    translucent: false,
    vertexShaderSource: BATCH_VERTEX_SHADER,
    fragmentShaderSource: lambertShader('in vec4 v_color;', 'v_color')
  });
  for (const ids of Map.groupBy(field.boxes.keys(), tileOf).values()) {
    const geometryInstances = ids.map(instanceOf);
    scene.primitives.add(
      new cesium.Primitive({
        geometryInstances,
        appearance,
        asynchronous: false,
        compressVertices: false
      })
    );
  }
  return contender(scene, field);
}
