import * as farplane from 'farplane';
import {COLORS, FOVY_DEGREES, WORLD} from '../page/field.mjs';

export {farplane};

export async function createScene(canvas) {
  const scene = new farplane.Scene(canvas, {pixelRatio: 1, antialias: 'msaa', background: 'black'});
  scene.on('error', ({error}) => console.error(error));
  await scene.ready;
  scene.camera.fovy = FOVY_DEGREES;
  return scene;
}

/** A function that makes one command for each box. */
function commandMaker(field) {
  const materials = COLORS.map((color) => new farplane.Material({color}));
  const shared = field.ownMeshes ? undefined : new farplane.Geometry(field.mesh());
  return () =>
    field.boxes.map(
      (box, id) =>
        new farplane.DrawCommand({
          geometry: shared ?? new farplane.Geometry(field.mesh(box)),
          material: materials[box.material],
          modelMatrix: field.place(box, 0, WORLD, new farplane.Matrix4()),
          id
        })
    );
}

export async function contender(scene, field, move) {
  scene.camera.lookAt(field.view(0, WORLD));
  await scene.settled();
  return {
    scene,
    draw(frame) {
      move(frame);
      scene.camera.lookAt(field.view(frame, WORLD));
      scene.render();
    },
    pick: (x, y) => scene.pickSync(x, y)?.id
  };
}

class OneCommand {
  constructor(command) {
    this.commands = [command];
  }

  update() {
    return this.commands;
  }
}

/** A primitive for each box, which returns one command. */
export async function separate(canvas, field, setUp) {
  const scene = await createScene(canvas);
  setUp?.(scene, farplane);
  const commands = commandMaker(field)();
  for (const command of commands) scene.primitives.add(new OneCommand(command));
  return contender(scene, field, (frame) => {
    for (const index of field.movers) {
      field.place(field.boxes[index], frame, WORLD, commands[index].modelMatrix);
    }
  });
}

/** One primitive, which returns every box in one `CommandGroup`. */
export async function grouped(canvas, field) {
  const scene = await createScene(canvas);
  const makeCommands = commandMaker(field);
  let commands = makeCommands();
  const primitive = new OneCommand(new farplane.CommandGroup(commands));
  scene.primitives.add(primitive);

  const {draw, pick} = await contender(scene, field, (frame) => {
    const [group] = primitive.commands;
    for (const index of field.movers) {
      field.place(field.boxes[index], frame, WORLD, commands[index].modelMatrix);
      group.invalidate(commands[index]);
    }
  });

  // Shaders are compiled by now and the GPU is not waited for: both take as long for any count, so
  // they would flatter the ratio between two sizes.
  function rebuild(frame) {
    const start = performance.now();
    commands = makeCommands();
    const made = performance.now();
    primitive.commands = [new farplane.CommandGroup(commands)];
    draw(frame);
    return {commands: made - start, group: performance.now() - made};
  }

  return {scene, draw, pick, rebuild};
}
