import {BAD_BOUNDS} from '../visibility/command-list';
import type {Primitive} from './frame-state';

/** Something that went wrong and was skipped. */
export interface SceneErrorEvent {
  error: Error;
  /** Its owner, where it has one. */
  primitive?: Primitive;
}

export const BAD_BOUNDS_MESSAGE =
  'A bounding volume or `modelMatrix` is NaN, infinite or negative, so its command is not drawn. ' +
  'Check the numbers that place it.';

/** A primitive may hit several faults. Past this many, it is only repeating itself. */
const MAX_REPORTS = 8;

/** How an error names a primitive: by its `label` or `name`, or else by its class. */
export function nameOfPrimitive(primitive: Primitive): string {
  const {label, name} = primitive as {label?: unknown; name?: unknown};
  const className = primitive.constructor?.name;
  const kind = className && className !== 'Object' ? className : 'Primitive';
  const given = label ?? name;
  return typeof given === 'string' && given ? `${kind} "${given}"` : kind;
}

export function messageOf(cause: unknown): string {
  if (cause === BAD_BOUNDS) return BAD_BOUNDS_MESSAGE;
  return cause instanceof Error ? cause.message : String(cause);
}

/** Reports the faults of frames, each once however many frames it recurs in. */
export class Faults {
  private readonly reported = new WeakMap<object, Set<string>>();

  constructor(private readonly emit: (event: SceneErrorEvent) => void) {}

  /** For a fault that recurs in each frame. Messages that differ only in numbers count as one. */
  reportOnce(cause: unknown, primitive?: Primitive): void {
    const known = this.reported.get(primitive ?? this) ?? new Set<string>();
    const message = messageOf(cause);
    if (known.has(message)) return;
    const kind = message.replace(/\d+(\.\d+)?/g, '#');
    if (known.has(kind) || (primitive && known.size >= 2 * MAX_REPORTS)) return;
    this.reported.set(primitive ?? this, known.add(kind).add(message));
    this.report(cause, primitive);
  }

  report(cause: unknown, primitive: Primitive | undefined): void {
    const owner = primitive ? `${nameOfPrimitive(primitive)}: ` : '';
    const error = new Error(owner + messageOf(cause), cause === BAD_BOUNDS ? {} : {cause});
    this.emit({error, primitive});
  }
}
