import type {DrawEvent} from '../commands/draw-command';
import type {DrawOptions} from './submitter';

/** Calls one of an item's callbacks. If that throws, the item is reported, and drawn all the same. */
export function callBack(
  name: 'onBeforeDraw' | 'onAfterDraw',
  pass: DrawEvent['pass'],
  options: DrawOptions,
  item: number
): void {
  const {items} = options.queue.source;
  const command = items.commandOf(item);
  try {
    command[name]?.({command, pass});
  } catch (error) {
    options.onFault(items, item, error);
  }
}
