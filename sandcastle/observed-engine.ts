/**
 * Stands in for `farplane` in the sandcastle. It is the engine itself, except that the latest
 * `viewer` and `scene` become globals, as does `farplane`: for the inspector, the browser's console,
 * screenshots and specs.
 */
import * as engine from '../src/index';

export * from '../src/index';

/** The engine's `Viewer`, which announces itself. */
export class Viewer extends engine.Viewer {
  constructor(...parameters: ConstructorParameters<typeof engine.Viewer>) {
    super(...parameters);
    Object.assign(globalThis, {farplane: engine, viewer: this, scene: this.scene});
  }
}

/** The engine's `Scene`, which announces itself. */
export class Scene extends engine.Scene {
  constructor(...parameters: ConstructorParameters<typeof engine.Scene>) {
    super(...parameters);
    Object.assign(globalThis, {farplane: engine, scene: this});
  }
}
