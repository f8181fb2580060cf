import {describe} from '../commands/options';
import {fits, type PipelineNode} from './graph';
import {Pipeline} from './pipeline';
import {Stage, type PortFormat} from './stage';

/** A stage, and its name if that is not its type. */
export type Listed = Stage | readonly [name: string, stage: Stage];

/**
 * Wires a list of stages. An input reads the stage of its own name or else the latest of its
 * format; where there is none, the port's provider is added first.
 */
export function assemble(list: readonly Listed[]): Pipeline {
  const nodes: PipelineNode[] = [];
  const latest = (format: PortFormat): string | undefined =>
    nodes.filter(({stage}) => fits(stage.output, format)).at(-1)?.name;

  const add = (wantedName: string, stage: Stage): string => {
    const inputs: Record<string, string> = {};
    for (const [port, {format, optional, provider}] of Object.entries(stage.behaviour.inputs)) {
      // A scene starts from a picture only where it is wired to one by hand.
      if (optional && format === 'color') continue;
      let source = port === format ? latest(format) : port;
      const provided = source === undefined ? provider?.() : undefined;
      if (provided) source = add(provided.type, provided);
      if (source !== undefined) inputs[port] = source;
    }
    let name = wantedName;
    for (let i = 2; nodes.some((node) => node.name === name); i++) name = `${wantedName} ${i}`;
    nodes.push({name, stage, inputs});
    return name;
  };

  for (const entry of list) {
    if (entry instanceof Stage) add(entry.defaultName, entry);
    else add(...entry);
  }
  return new Pipeline(nodes);
}

/** Returns the effects if each is a stage that takes a picture and makes one. */
export function checkEffects(subject: string, effects: readonly Stage[]): readonly Stage[] {
  if (!Array.isArray(effects)) {
    throw new TypeError(`${subject} is ${describe(effects)}. Use an array, such as [bloom()].`);
  }
  effects.forEach((effect: unknown, i) => {
    if (effect instanceof Stage && effect.output === 'color') return;
    const what = effect instanceof Stage ? `a "${effect.type}" stage` : describe(effect);
    throw new TypeError(`${subject}[${i}] is ${what}. Use an effect, such as bloom().`);
  });
  return effects as Stage[];
}
