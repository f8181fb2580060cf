import {
  OcclusionCulling,
  Texture,
  type Command,
  type FrameState,
  type OcclusionBuffer,
  type Primitive
} from 'farplane';
import {ViewportQuad} from '../shapes/viewport-quad';
import {checkOptions, type OptionKinds} from '../streaming/checks';
import {watchFields} from '../streaming/watch-fields';

export interface OcclusionViewOptions {
  /** Its width, as a share of the canvas's. Default 0.33. */
  size?: number;
}

const OPTIONS: OptionKinds<OcclusionViewOptions> = {size: 'other'};

/** CSS pixels between the picture and the canvas's corner. */
const INSET = 8;
/** Seconds for which a saved file's address stays valid: browsers fetch it after the click. */
const DOWNLOAD_TIME = 60;

/**
 * Shows an `OcclusionCulling`'s depth buffer at the top right: near is white, far is dark blue,
 * and black hides nothing. Primitives are updated before culling, so it is one frame behind.
 */
export class OcclusionView implements Primitive {
  /** Default true. */
  show = true;
  private readonly size: number;
  private shown: {texture: Texture; quad: ViewportQuad} | undefined;
  private frameState: FrameState | undefined;

  constructor(
    private readonly occlusion: OcclusionCulling,
    options: OcclusionViewOptions = {}
  ) {
    checkOptions('OcclusionView', options, OPTIONS);
    const {size = 0.33} = options;
    if (!(occlusion instanceof OcclusionCulling)) {
      throw new TypeError('OcclusionView: give it the OcclusionCulling that the scene uses.');
    }
    if (!(size > 0 && size <= 1)) {
      throw new RangeError(`OcclusionView: \`size\` is ${size}. Use a share above 0, up to 1.`);
    }
    this.size = size;
    watchFields(this, ['show'], () => this.frameState?.requestRender());
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    this.frameState = frameState;
    if (!this.show || !frameState.passes.color) return undefined;
    // By then this frame has been culled. A new buffer needs one more frame to be shown.
    queueMicrotask(() => {
      const buffer = this.occlusion.readBuffer();
      if (buffer.width > 0 && this.upload(buffer)) frameState.waitFor(Promise.resolve());
    });
    if (!this.shown) return undefined;

    const {quad} = this.shown;
    const {width, height} = frameState.viewport;
    const inset = Math.min(INSET, (width * (1 - this.size)) / 2);
    quad.width = width * this.size;
    quad.height = height * this.size;
    quad.x = width - quad.width - inset;
    quad.y = inset;
    return quad.update(frameState);
  }

  /** The last frame's buffer as a PNG, with a pixel for each cell. */
  async toBlob(): Promise<Blob> {
    const buffer = this.occlusion.readBuffer();
    const {width, height} = buffer;
    if (width === 0) {
      throw new Error(
        'OcclusionView: there is no buffer yet. Set scene.visibility.occlusion and draw a frame.'
      );
    }
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')?.putImageData(new ImageData(paint(buffer), width, height), 0, 0);
    return canvas.convertToBlob({type: 'image/png'});
  }

  /** Offers that PNG as a download. The default name is "occlusion.png". */
  async save(name = 'occlusion.png'): Promise<void> {
    const href = URL.createObjectURL(await this.toBlob());
    Object.assign(document.createElement('a'), {href, download: name}).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME * 1000);
  }

  /** Returns whether the picture is a new one. */
  private upload(buffer: OcclusionBuffer): boolean {
    const {width, height} = buffer;
    const data = paint(buffer);
    const last = this.shown?.texture;
    if (last?.width === width && last.height === height) {
      if (last.data?.every((value, i) => value === data[i])) return false;
      last.update(data);
      return true;
    }
    last?.dispose();
    const texture = new Texture({data, width, height, filter: 'nearest', label: 'occlusion'});
    this.shown = {texture, quad: new ViewportQuad({texture, pickable: false})};
    return true;
  }
}

/** Brightness falls with the logarithm of depth, from the nearest cell to the farthest. */
function paint({depths}: OcclusionBuffer): Uint8ClampedArray<ArrayBuffer> {
  let near = Infinity;
  let far = 0;
  for (const depth of depths) {
    if (depth < near) near = depth;
    if (depth > far && depth < Infinity) far = depth;
  }
  const range = Math.max(1, Math.log(far / near));
  const pixels = new Uint8ClampedArray(depths.length * 4);
  for (let cell = 0; cell < depths.length; cell++) {
    pixels[cell * 4 + 3] = 255;
    if (depths[cell] === Infinity) continue;
    const nearness = 1 - Math.log(depths[cell] / near) / range;
    pixels[cell * 4] = 15 + 240 * nearness ** 2;
    pixels[cell * 4 + 1] = 30 + 225 * nearness;
    pixels[cell * 4 + 2] = 90 + 165 * nearness;
  }
  return pixels;
}
