import {Capture, type CaptureOptions} from '../commands/capture';
import {checkOptions, describe, nameOf, type OptionKinds} from '../commands/options';
import {Texture, type SamplingOptions, type TextureOptions} from '../commands/texture';
import {Camera} from './camera';

export interface CameraTextureOptions extends CaptureOptions, Omit<SamplingOptions, 'colorSpace'> {
  width: number;
  height: number;
  /** Default: a new one, with the tag `'texture'`. */
  camera?: Camera;
  /**
   * `'always'` (default) draws it in each frame. `'once'` draws it when first needed, after its
   * camera has changed and after `invalidate`.
   */
  refresh?: 'once' | 'always';
}

const OPTIONS: OptionKinds<CameraTextureOptions> = {
  width: 'other',
  height: 'other',
  camera: 'other',
  refresh: 'other',
  tags: 'other',
  withoutTags: 'other',
  detail: 'other',
  filter: 'other',
  wrap: 'other',
  mipmaps: 'boolean',
  label: 'other'
};

/** What a second camera sees of the scene. It is drawn for as long as something in view reads it. */
export class CameraTexture extends Texture {
  readonly camera: Camera;
  /** @internal */
  override readonly capture: Capture;

  constructor(options: CameraTextureOptions) {
    const {width, height, filter, wrap, mipmaps, label, camera, detail = 1} = options ?? {};
    super({filter, wrap, mipmaps, label, width, height} as TextureOptions);
    const name = nameOf('CameraTexture', label);
    checkOptions(name, options, OPTIONS);
    this.camera = camera ?? Object.assign(new Camera(), {tags: ['texture']});
    if (!(this.camera instanceof Camera)) {
      throw new TypeError(`${name}: \`camera\` is ${describe(camera)}. Use new Camera().`);
    }
    if (!camera) this.camera.setViewport(width, height);
    this.capture = new Capture(name, {...options, detail}, ['once', 'always']);
    this.refresh = options.refresh ?? 'always';
  }

  /** See {@link CameraTextureOptions.refresh}. */
  get refresh(): 'once' | 'always' {
    return this.capture.refresh as 'once' | 'always';
  }

  set refresh(value: 'once' | 'always') {
    this.capture.refresh = value;
  }

  /** Has it drawn again in the next frame that reads it. */
  invalidate(): void {
    this.capture.version++;
  }

  /** Throws: its texels come from its camera. */
  override update(): never {
    throw new TypeError(
      `${nameOf('CameraTexture', this.label)} takes no texels. Move its camera, or call invalidate().`
    );
  }

  /** @internal */
  protected override get needsTexels(): boolean {
    return false;
  }
}
