// three.js works in a local frame, since it has no answer to Earth-sized coordinates.
import * as three from 'three';
import {CANVAS, COLORS, FOVY_DEGREES, LOCAL} from '../page/field.mjs';

export {three};

const colors = COLORS.map((color) => new three.Color().setRGB(...color, three.SRGBColorSpace));

export function createGeometry({positions, normals, indices}) {
  return new three.BufferGeometry()
    .setAttribute('position', new three.BufferAttribute(positions, 3))
    .setAttribute('normal', new three.BufferAttribute(normals, 3))
    .setIndex(new three.BufferAttribute(indices, 1));
}

export function contender(canvas, field, objects, move) {
  const renderer = new three.WebGLRenderer({canvas, antialias: true});
  const camera = new three.PerspectiveCamera(FOVY_DEGREES, CANVAS.width / CANVAS.height, 10, 1e5);
  const sun = new three.DirectionalLight('white', 2.2);
  sun.position.set(0.3, -0.4, 0.87);
  sun.updateMatrixWorld();

  const scene = new three.Scene().add(sun, new three.AmbientLight('white', 0.6));
  for (const object of objects) scene.add(object);
  // World matrices are written directly, which spares a walk over every object on every frame.
  scene.matrixWorldAutoUpdate = false;

  const raycaster = new three.Raycaster();
  return {
    scene,
    draw(frame) {
      move(frame);
      const {eye, target, up} = field.view(frame, LOCAL);
      camera.position.fromArray(eye);
      camera.up.fromArray(up);
      camera.lookAt(...target);
      renderer.render(scene, camera);
    },
    pick(x, y) {
      const point = new three.Vector2((2 * x) / CANVAS.width - 1, 1 - (2 * y) / CANVAS.height);
      raycaster.setFromCamera(point, camera);
      const [hit] = raycaster.intersectObjects(objects, false);
      return hit?.batchId ?? hit?.object.userData.id;
    }
  };
}

/** A `Mesh` for each box. */
export function separate(canvas, field) {
  const materials = colors.map((color) => new three.MeshLambertMaterial({color}));
  const shared = field.ownMeshes ? undefined : createGeometry(field.mesh());
  const meshes = field.boxes.map((box, id) => {
    const mesh = new three.Mesh(shared ?? createGeometry(field.mesh(box)), materials[box.material]);
    mesh.matrixAutoUpdate = mesh.matrixWorldAutoUpdate = false;
    mesh.userData.id = id;
    field.place(box, 0, LOCAL, mesh.matrixWorld.elements);
    return mesh;
  });
  return contender(canvas, field, meshes, (frame) => {
    for (const index of field.movers) {
      field.place(field.boxes[index], frame, LOCAL, meshes[index].matrixWorld.elements);
    }
  });
}

/** One `BatchedMesh`, which culls each box. */
export function batched(canvas, field) {
  const batch = new three.BatchedMesh(field.boxes.length, 24, 36, new three.MeshLambertMaterial());
  const geometryId = batch.addGeometry(createGeometry(field.mesh()));
  batch.perObjectFrustumCulled = true;
  // The boxes hardly overlap, so sorting them would cost more than it saves.
  batch.sortObjects = false;
  batch.frustumCulled = false;

  const matrix = new three.Matrix4();
  function place(index, frame) {
    field.place(field.boxes[index], frame, LOCAL, matrix.elements);
    batch.setMatrixAt(index, matrix);
  }
  for (const box of field.boxes) {
    const index = batch.addInstance(geometryId);
    batch.setColorAt(index, colors[box.material]);
    place(index, 0);
  }
  return contender(canvas, field, [batch], (frame) => {
    for (const index of field.movers) place(index, frame);
  });
}
