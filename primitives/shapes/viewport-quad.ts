import {
  DrawCommand,
  Material,
  Matrix4,
  parseColor,
  planeGeometry,
  type Color,
  type Command,
  type FrameState,
  type Primitive,
  type Texture
} from 'farplane';
import textured from '../../shaders/shapes/textured.glsl';
import {checkOptions, type OptionKinds} from '../streaming/checks';
import {watchFields} from '../streaming/watch-fields';

export interface ViewportQuadOptions {
  /** CSS pixels from the left; a negative value counts from the right edge. Default 0. */
  x?: number;
  /** CSS pixels from the top; a negative value counts from the bottom edge. Default 0. */
  y?: number;
  /** CSS pixels. Default: as far as the right edge. */
  width?: number;
  /** CSS pixels. Default: as far as the bottom edge. */
  height?: number;
  /** Fills it, or tints its texture or material. Default white. */
  color?: Color;
  /** A picture to show. Default none. */
  texture?: Texture;
  /** Draws it in place of the plain or textured one. uv (0, 0) is the top left. */
  material?: Material;
  /** What a pick hands back. */
  id?: unknown;
  /** Default true. */
  show?: boolean;
  /** Default true. */
  pickable?: boolean;
  /** Among overlays, higher lies on top. Default 0. */
  renderOrder?: number;
}

const OPTIONS: OptionKinds<ViewportQuadOptions> = {
  x: 'other',
  y: 'other',
  width: 'other',
  height: 'other',
  color: 'other',
  texture: 'other',
  material: 'other',
  id: 'other',
  show: 'boolean',
  pickable: 'boolean',
  renderOrder: 'other'
};

let sharedGeometry: ReturnType<typeof planeGeometry> | undefined;

/** A rectangle on the screen, in front of the world. Its fields may be assigned at any time. */
export class ViewportQuad implements Primitive {
  /** CSS pixels from the left, or if negative from the right. */
  x: number;
  /** CSS pixels from the top, or if negative from the bottom. */
  y: number;
  /** CSS pixels; undefined reaches the right edge. */
  width: number | undefined;
  /** CSS pixels; undefined reaches the bottom edge. */
  height: number | undefined;
  /** Default true. */
  show: boolean;
  /** Holds its colour, material, id and order. */
  readonly command: DrawCommand;
  private readonly matrix = new Matrix4();
  private readonly commands: readonly Command[];
  private frameState: FrameState | undefined;

  constructor(options: ViewportQuadOptions = {}) {
    checkOptions('ViewportQuad', options, OPTIONS);
    const {texture, color, id, pickable, renderOrder} = options;
    this.x = options.x ?? 0;
    this.y = options.y ?? 0;
    this.width = options.width;
    this.height = options.height;
    this.show = options.show ?? true;
    for (const key of ['x', 'y', 'width', 'height'] as const) {
      if (Number.isFinite(this[key] ?? 0)) continue;
      throw new RangeError(`ViewportQuad: \`${key}\` is ${this[key]}. Use a number of CSS pixels.`);
    }
    const isOpaque = !texture && parseColor(color ?? 'white')[3] === 1;
    const material =
      options.material ??
      new Material({
        // A blended one that is not pickable lets picks through, and an opaque one does not.
        blend: isOpaque && pickable === false ? 'opaque' : 'blend',
        ...(texture && {textures: {picture: texture}, glsl: {fragment: textured}})
      });
    this.command = new DrawCommand({
      ...{material, color, id, pickable, renderOrder},
      geometry: (sharedGeometry ??= planeGeometry()),
      modelMatrix: this.matrix,
      overlay: true
    });
    this.commands = [this.command];
    watchFields(this, ['x', 'y', 'width', 'height', 'show'], () =>
      this.frameState?.requestRender()
    );
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    const {viewport} = (this.frameState = frameState);
    const left = this.x < 0 ? viewport.width + this.x : this.x;
    const top = this.y < 0 ? viewport.height + this.y : this.y;
    const {width = viewport.width - left, height = viewport.height - top, matrix} = this;
    matrix[0] = width;
    // The plane's +y is its top, and the screen's y runs down.
    matrix[5] = -height;
    matrix[12] = left + width / 2;
    matrix[13] = top + height / 2;
    return this.show && width > 0 && height > 0 ? this.commands : undefined;
  }
}
