import type {WEBGLShader} from '@luma.gl/webgl';
import type {Backend} from './backend';
import {ENGINE_BLOCKS, ENGINE_SAMPLERS} from './device';

export type ProgramStatus = 'pending' | 'ready' | 'failed';

/**
 * A linked pair of shaders. It links by itself, as a luma.gl pipeline waits for the link in order
 * to list its inputs, and turns a failure into a rejection that nobody can catch.
 */
export class Program {
  readonly handle: WebGLProgram;
  status: ProgramStatus = 'pending';
  /** The compiler's words, once it has failed. */
  log = '';
  private readonly shaders: WEBGLShader[];
  private readonly locations = new Map<string, WebGLUniformLocation | null>();

  constructor(
    protected readonly backend: Backend,
    vertex: string,
    fragment: string
  ) {
    const {gl, device} = backend;
    this.shaders = [
      device.createShader({stage: 'vertex', source: vertex}),
      device.createShader({stage: 'fragment', source: fragment})
    ];
    this.handle = gl.createProgram();
    for (const shader of this.shaders) gl.attachShader(this.handle, shader.handle);
    gl.linkProgram(this.handle);
  }

  /** The status now. It blocks if told to `wait`, or where the driver cannot be asked. */
  poll(wait: boolean): ProgramStatus {
    if (this.status !== 'pending') return this.status;
    const {gl, parallelCompile} = this.backend;
    const isDone =
      wait ||
      !parallelCompile ||
      gl.getProgramParameter(this.handle, parallelCompile.COMPLETION_STATUS_KHR) === true;
    if (!isDone) return 'pending';
    if (gl.getProgramParameter(this.handle, gl.LINK_STATUS)) {
      this.onLinked();
      this.backend.counters.linkedPrograms++;
      return (this.status = 'ready');
    }
    if (gl.isContextLost()) return 'pending';
    const logs = this.shaders.map((shader) => gl.getShaderInfoLog(shader.handle) ?? '').join('\n');
    this.log = /error/i.test(logs) ? logs : (gl.getProgramInfoLog(this.handle) ?? '');
    return (this.status = 'failed');
  }

  location(name: string): WebGLUniformLocation | null {
    let location = this.locations.get(name);
    if (location === undefined) {
      location = this.backend.gl.getUniformLocation(this.handle, name);
      this.locations.set(name, location);
    }
    return location;
  }

  /** Points those of the engine's blocks and samplers that it has at their places, and uses it. */
  connectEngine(): void {
    const {gl, state} = this.backend;
    state.useProgram(this.handle);
    for (const [name, binding] of Object.entries(ENGINE_BLOCKS)) {
      const index = gl.getUniformBlockIndex(this.handle, name);
      if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(this.handle, index, binding);
    }
    for (const [name, unit] of Object.entries(ENGINE_SAMPLERS)) {
      gl.uniform1i(this.location(name), unit);
    }
  }

  destroy(): void {
    this.backend.state.useProgram(null);
    this.backend.gl.deleteProgram(this.handle);
    for (const shader of this.shaders) shader.destroy();
  }

  /** For settings that last as long as the program. */
  protected onLinked(): void {}
}
