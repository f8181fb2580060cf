import {Emitter} from './emitter';
import type {SceneErrorEvent} from './faults';
import type {LoadingProgress} from './loading';

/** What `scene.on` hands to the listeners of each event. */
export interface SceneEvents {
  /** Something was skipped. Without a listener it goes to the console. */
  error: SceneErrorEvent;
  /** The GPU context is gone, and nothing is drawn until it is back. */
  contextlost: undefined;
  /** The context is back, and the picture follows by itself. */
  contextrestored: undefined;
  /** A frame was drawn. */
  render: undefined;
  /** `needsRender` has turned true. */
  renderrequest: undefined;
  /** Loading work has begun or ended. */
  progress: LoadingProgress;
}

/** A scene's events, for as long as it lives, and whether a frame is due. */
export class SceneEmitter extends Emitter<SceneEvents> {
  needsRender = true;

  constructor(readonly signal: AbortSignal) {
    super('scene', [
      'error',
      'contextlost',
      'contextrestored',
      'render',
      'renderrequest',
      'progress'
    ]);
    signal.addEventListener('abort', () => this.clear());
  }

  readonly requestRender = (): void => {
    if (this.needsRender) return;
    this.needsRender = true;
    this.emit('renderrequest', undefined);
  };

  report(event: SceneErrorEvent): void {
    if (this.has('error')) this.emit('error', event);
    else if (!this.signal.aborted) console.error(event.error);
  }

  /** Resolves at the next such event, or when the scene is destroyed. */
  next(type: keyof SceneEvents): Promise<void> {
    const {signal} = this;
    return new Promise((resolve) => {
      const done = (): void => {
        off();
        signal.removeEventListener('abort', done);
        resolve();
      };
      const off = this.on(type, done);
      signal.addEventListener('abort', done);
    });
  }
}
