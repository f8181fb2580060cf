import type {DrawEvent} from '../commands/draw-command';
import type {DrawOptions} from './submitter';

const event = {} as {-readonly [Key in keyof DrawEvent]: DrawEvent[Key] | undefined};

/** Calls one of an item's callbacks. If that throws, the item is reported, and drawn all the same. */
export function callBack(
  name: 'onBeforeDraw' | 'onAfterDraw',
  pass: DrawEvent['pass'],
  options: DrawOptions,
  item: number
): void {
  const {items} = options.queue.source;
  const command = items.commandOf(item);
  event.command = command;
  event.pass = pass;
  try {
    command[name]?.(event as DrawEvent);
  } catch (error) {
    options.onFault(items, item, error);
  }
  event.command = undefined;
}
