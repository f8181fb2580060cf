import {onTestFinished, vi} from 'vitest';
import {unlit} from '../support/scene';

const SHINE = {
  fragment: `void fragmentMain(in Fragment fragment, inout Surface surface) {
    surface.color.rgb = light.rgb / light.w;
  }`
};

/** A material that sends out any exposed light, over `divisor`. */
export const shining = (light, divisor = 1) =>
  unlit({toneMapped: true, uniforms: {light: [...light, divisor]}, glsl: SHINE});

/** Makes scenes of this test run on a device that cannot draw floats. */
export function hideFloatTargets() {
  const {getExtension} = WebGL2RenderingContext.prototype;
  const spy = vi.spyOn(WebGL2RenderingContext.prototype, 'getExtension');
  spy.mockImplementation(function (name) {
    return /color_buffer/.test(name) ? null : getExtension.call(this, name);
  });
  onTestFinished(() => spy.mockRestore());
}
