import {check, checkRange} from '../../streaming/checks';
import type {Clip} from './clip';
import type {Track} from './mix';

export interface PlayOptions {
  /** Whether it starts over at its end. Default true. */
  loop?: boolean;
  /** Below 0 it runs backwards. Default 1. */
  speed?: number;
  /** The second to start from. Default: where it is, or its start if it has run out. */
  time?: number;
  /** Its share among animations that move the same thing. Default 1. */
  weight?: number;
  /** Seconds over which it gains that weight. Default 0. */
  fade?: number;
}

function finite(name: string, value: number): number {
  check(Number.isFinite(value), `ModelAnimation: \`${name}\``, value, 'a finite number');
  return value;
}

/** One animation of one copy of a model. It runs by the frames' time. */
export class ModelAnimation {
  /** Empty if the file gives none. */
  readonly name: string;
  /** Seconds. */
  readonly duration: number;
  /** Whether it starts over at its end. Default true. */
  loop = true;

  /** @internal What is mixed into the pose. */
  readonly track: {-readonly [Key in keyof Track]: Track[Key]};
  private rate = 1;
  private share = 1;
  /** How far it has faded in, and by how much that changes in a second. */
  private presence = 0;
  private fading = 0;
  private state: 'stopped' | 'paused' | 'starting' | 'playing' = 'stopped';
  private finish: ((hasEnded: boolean) => void) | undefined;

  /** @internal */
  constructor(
    clip: Clip,
    private readonly onChange: () => void
  ) {
    this.name = clip.name;
    this.duration = clip.duration;
    this.track = {clip, time: 0, weight: 0};
  }

  /** Whether its time is running. */
  get playing(): boolean {
    return this.state === 'starting' || this.state === 'playing';
  }

  /** Seconds from its start. Setting it shows that moment, also of one that is not playing. */
  get time(): number {
    return this.track.time;
  }
  set time(value: number) {
    this.track.time = this.within(finite('time', value));
    if (this.state === 'stopped') {
      this.state = 'paused';
      this.presence = 1;
    }
    this.changed();
  }

  /** Below 0 it runs backwards. Default 1. */
  get speed(): number {
    return this.rate;
  }
  set speed(value: number) {
    this.rate = finite('speed', value);
  }

  /** Its share among animations that move the same thing. Default 1. */
  get weight(): number {
    return this.share;
  }
  set weight(value: number) {
    this.share = checkRange('ModelAnimation: `weight`', finite('weight', value), 0);
    this.changed();
  }

  /**
   * Plays it beside any others. The promise gives true at its end, where it then holds still, and
   * false if it is paused, stopped or played again first.
   */
  play(options: PlayOptions = {}): Promise<boolean> {
    const {loop = this.loop, speed = this.rate, weight = this.share, fade = 0} = options;
    checkRange('ModelAnimation: `fade`', fade, 0);
    this.speed = speed;
    this.weight = weight;
    this.loop = loop;
    const [start, end] = speed < 0 ? [this.duration, 0] : [0, this.duration];
    const time = finite('time', options.time ?? (this.time === end ? start : this.time));
    this.halt('starting');
    this.track.time = this.within(time);
    this.fading = fade > 0 ? 1 / fade : 0;
    if (fade === 0) this.presence = 1;
    this.changed();
    return new Promise((resolve) => (this.finish = resolve));
  }

  /** Holds it where it is. */
  pause(): void {
    if (this.playing) this.halt('paused');
  }

  /** Rewinds it and lets go of what it moves, over `fade` seconds (default 0). */
  stop({fade = 0}: {fade?: number} = {}): void {
    checkRange('ModelAnimation: `fade`', fade, 0);
    if (this.state === 'stopped') return;
    if (fade > 0) {
      this.fading = -1 / fade;
      this.halt(this.playing ? this.state : 'paused');
    } else {
      this.halt('stopped');
      this.track.time = this.presence = this.fading = 0;
    }
    this.changed();
  }

  /** @internal */
  advance(seconds: number): void {
    if (!this.playing && this.fading === 0) return;
    // The frame before the first may be long past, where the scene draws on demand.
    const step = this.state === 'starting' ? 0 : seconds;
    if (this.playing) {
      this.state = 'playing';
      const time = this.time + step * this.rate;
      this.track.time = this.within(time);
      const hasEnded = this.rate < 0 ? time <= 0 : time >= this.duration;
      if (hasEnded && !this.loop) this.halt('paused', true);
    }
    this.presence = Math.min(this.presence + step * this.fading, 1);
    if (this.presence === 1 && this.fading > 0) this.fading = 0;
    if (this.presence <= 0 && this.fading < 0) this.stop();
    this.changed();
  }

  private within(time: number): number {
    const {duration} = this;
    if (time >= 0 && time <= duration) return time;
    if (this.loop && duration > 0) return time - Math.floor(time / duration) * duration;
    return time < 0 ? 0 : duration;
  }

  private halt(state: ModelAnimation['state'], hasEnded = false): void {
    this.state = state;
    this.finish?.(hasEnded);
    this.finish = undefined;
  }

  private changed(): void {
    this.track.weight = this.share * this.presence;
    this.onChange();
  }
}
