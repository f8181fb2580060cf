/** The parts that only lit programs have, in the order of their text. */
const LIGHT_TOPICS = ['atmosphere', 'shadows', 'lights', 'environment'] as const;
const TOPICS = [...LIGHT_TOPICS, 'toneMapping'] as const;

export type ShadingTopic = (typeof TOPICS)[number];

const interned = /* @__PURE__ */ new Map<string, Shading>();

/**
 * The GLSL that the frame, and not the material, puts into a program. Equal ones are the same
 * object, so a program is found by identity.
 */
export class Shading {
  private readonly variants = new Map<ShadingTopic, Map<string, Shading>>();
  private withoutLight: Shading | undefined;

  private constructor(
    readonly parts: Readonly<Partial<Record<ShadingTopic, string>>>,
    /** Whether colour goes to a half-float target as it is, and is tone-mapped later. */
    readonly hdr: boolean
  ) {}

  /** One with the given parts, by default none. */
  static of(hdr: boolean, parts: Shading['parts'] = {}): Shading {
    const key = hdr + TOPICS.map((topic) => parts[topic] ?? '').join('\0');
    if (!interned.has(key)) interned.set(key, new Shading(parts, hdr));
    return interned.get(key) as Shading;
  }

  /** All that goes before the lighting code. */
  get lightSource(): string {
    return LIGHT_TOPICS.map((topic) => this.parts[topic] ?? '').join('');
  }

  /** What is left of it for a material that is not lit. */
  get unlit(): Shading {
    return (this.withoutLight ??= Shading.of(this.hdr, {toneMapping: this.parts.toneMapping}));
  }

  /** The same with other text for one topic; `''` for none. Pass the same string each time. */
  with(topic: ShadingTopic, source: string): Shading {
    if ((this.parts[topic] ?? '') === source) return this;
    let known = this.variants.get(topic);
    if (!known) this.variants.set(topic, (known = new Map<string, Shading>()));
    let variant = known.get(source);
    if (!variant)
      known.set(source, (variant = Shading.of(this.hdr, {...this.parts, [topic]: source})));
    return variant;
  }

  /** The same for a half-float target. */
  get asHdr(): Shading {
    return (this.forHdr ??= Shading.of(true, {...this.parts, toneMapping: undefined}));
  }

  private forHdr: Shading | undefined;
}

export const NO_SHADING = /* @__PURE__ */ Shading.of(false);
