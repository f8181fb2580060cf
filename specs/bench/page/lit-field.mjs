// The two engines' contenders for the field at night: the same surfaces, lamps and BRDF.
import {COLORS, LOCAL, WORLD} from './field.mjs';
import {AMBIENT_LUX, GROUND, LAMP, withLamps} from './lamps.mjs';

const field = {count: 3000};

/** `count` lamps, in a scene that `setUp(scene, farplane)` may change. */
export function litByFarplane(count, setUp) {
  async function create({farplane, grouped}, canvas, boxes) {
    const {scene, draw} = await grouped(canvas, boxes);
    const ground = new farplane.DrawCommand({
      geometry: farplane.planeGeometry(),
      material: new farplane.Material({color: GROUND.color}),
      modelMatrix: WORLD.clone().scale(GROUND.size)
    });
    const commands = [ground];
    scene.primitives.add({update: () => commands});
    scene.sun.illuminance = 0;
    scene.ambient.illuminance = AMBIENT_LUX;
    scene.exposure.ev100 = -Math.log2(1.2);
    scene.toneMapping = 'none';
    setUp?.(scene, farplane);
    await scene.settled();
    globalThis.switchLampsOff = () => scene.lights.clear();
    const options = {position: [0, 0, 0], intensity: LAMP.candela, range: LAMP.range};
    const engine = {
      create: (color) => scene.lights.add(new farplane.PointLight({...options, color})),
      move: (light, position) => (light.position = position),
      draw
    };
    return {draw: withLamps({canvas, field: boxes, count, basis: WORLD}, engine)};
  }
  return {engine: 'farplane', field, create};
}

/** The boxes are one `InstancedMesh`, so that the lamps' uniforms are set once. */
export function litByThree(count) {
  function create({three, contender, createGeometry}, canvas, boxes) {
    const colorOf = (color) => new three.Color().setRGB(...color, three.SRGBColorSpace);
    const geometry = createGeometry(boxes.mesh());
    const mesh = new three.InstancedMesh(
      geometry,
      new three.MeshStandardMaterial(),
      boxes.boxes.length
    );
    const matrix = new three.Matrix4();
    boxes.boxes.forEach((box, i) => {
      boxes.place(box, 0, LOCAL, matrix.elements);
      mesh.setMatrixAt(i, matrix);
      mesh.setColorAt(i, colorOf(COLORS[box.material]));
    });
    const ground = new three.Mesh(
      new three.PlaneGeometry(GROUND.size, GROUND.size),
      new three.MeshStandardMaterial({color: colorOf(GROUND.color)})
    );
    // The ground goes last, so that the boxes spare it what they hide.
    ground.renderOrder = 1;
    const {scene, draw} = contender(canvas, boxes, [mesh, ground], () => {});
    scene.remove(...scene.children.filter(({isLight}) => isLight));
    scene.add(new three.AmbientLight('white', AMBIENT_LUX));
    const engine = {
      create: (color) =>
        scene.add(new three.PointLight(colorOf(color), LAMP.candela, LAMP.range)).children.at(-1),
      move: (light, position) => light.matrixWorld.setPosition(...position),
      draw
    };
    return {draw: withLamps({canvas, field: boxes, count, basis: LOCAL}, engine)};
  }
  return {engine: 'three', field, create};
}
