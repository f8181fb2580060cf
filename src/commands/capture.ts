import {checkChoice, checkNumber, describe} from './options';

/** What a probe or a second camera draws. */
export interface CaptureOptions {
  /** It draws commands that have one of these, and the backdrop. Default none: it draws all. */
  tags?: readonly string[];
  /** It leaves out commands that have one of these. Default none. */
  withoutTags?: readonly string[];
  /**
   * From 0.01 to 1: levels of detail are chosen as if things were this many times as large.
   * Default 0.5 for a probe, and 1 for a camera.
   */
  detail?: number;
}

/** When a picture is drawn again. */
export type Refresh = 'once' | 'face' | 'always';

/** @internal The checked options, and how often the picture has been declared out of date. */
export class Capture {
  readonly tags: readonly string[];
  readonly withoutTags: readonly string[];
  readonly detail: number;
  version = 0;
  private schedule: Refresh = 'once';

  constructor(
    private readonly name: string,
    options: CaptureOptions & {detail: number},
    private readonly schedules: readonly Refresh[]
  ) {
    this.tags = checkTags(`${name}: \`tags\``, options.tags ?? []);
    this.withoutTags = checkTags(`${name}: \`withoutTags\``, options.withoutTags ?? []);
    checkNumber(`${name}: the number of tags`, this.tags.length + this.withoutTags.length, 0, 32);
    this.detail = checkNumber(`${name}: \`detail\``, options.detail, 0.01, 1);
  }

  get refresh(): Refresh {
    return this.schedule;
  }

  set refresh(value: Refresh) {
    this.schedule = checkChoice(`${this.name}: \`refresh\``, value, this.schedules);
  }
}

function checkTags(subject: string, tags: readonly string[]): readonly string[] {
  if (Array.isArray(tags) && tags.every((tag) => typeof tag === 'string')) return [...tags];
  throw new TypeError(`${subject} is ${describe(tags)}. Use an array of strings.`);
}
