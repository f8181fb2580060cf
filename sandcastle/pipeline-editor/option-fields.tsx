import {registeredStages} from 'farplane';
import {useMemo, type ReactNode} from 'react';
import {remove, update} from './edits';
import {Field} from './field';
import type {Graph, StageNode} from './graph';

interface Props {
  node: StageNode;
  edit: (change: (graph: Graph) => Graph) => void;
}

/** The options of the chosen stage. */
export function OptionFields({node: {id, data}, edit}: Props): ReactNode {
  const schemas = useMemo(
    () => registeredStages().find(({type}) => type === data.type)?.options ?? {},
    [data.type]
  );
  const change = (to: Partial<StageNode['data']>): void => edit((graph) => update(graph, id, to));
  return (
    <aside aria-label={`Options of ${id}`}>
      <header>
        <h2>{id}</h2>
        <button onClick={() => edit((graph) => remove(graph, id))}>Remove</button>
      </header>
      <label>
        enabled
        <Field
          schema={{type: 'boolean'}}
          value={data.enabled}
          onChange={(on) => change({enabled: !!on})}
        />
      </label>
      {Object.entries(schemas).map(([key, schema]) => (
        <label key={key}>
          {key}
          <Field
            schema={schema}
            value={key in data.options ? data.options[key] : schema.default}
            onChange={(value) => change({options: {...data.options, [key]: value}})}
          />
        </label>
      ))}
    </aside>
  );
}
