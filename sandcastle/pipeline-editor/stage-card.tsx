import {Handle, Position, type NodeProps} from '@xyflow/react';
import type {StageReport} from 'farplane';
import {createContext, useContext, useMemo, type ReactNode} from 'react';
import {portsOf, type StageNode} from './graph';

/** What the stages did in the last inspected frame, in the order in which they ran. */
export const Reports = createContext<readonly StageReport[]>([]);
/** Why the last edit was refused, if it was. */
export const Refusal = createContext('');

/** A node: its place in the order, its output, its time and its ports. */
export function StageCard({id, data}: NodeProps<StageNode>): ReactNode {
  const reports = useContext(Reports);
  const isRefused = useContext(Refusal).includes(`stage ${JSON.stringify(id)}`);
  const index = reports.findIndex(({name}) => name === id);
  const {picture, milliseconds} = reports[index] ?? {};
  const {inputs, output} = useMemo(() => portsOf(data), [data]);
  const paint = (canvas: HTMLCanvasElement | null): void => {
    if (picture) canvas?.getContext('2d')?.putImageData(picture, 0, 0);
  };
  const state = isRefused ? 'refused' : index < 0 ? 'idle' : 'running';
  const idleness = data.enabled ? 'not run' : 'off';
  return (
    <article className={`stage ${state}`}>
      <header>
        <h3>{id}</h3>
        {index >= 0 && <b title="Its place in the order">{index + 1}</b>}
      </header>
      <figure>
        {picture && <canvas ref={paint} width={picture.width} height={picture.height} />}
        <small>{index < 0 ? idleness : `${milliseconds.toFixed(1)} ms`}</small>
      </figure>
      <div className="ports">
        <ul>
          {Object.entries(inputs).map(([port, {format, optional}]) => (
            <li key={port} data-format={format} className={optional ? 'optional' : undefined}>
              <Handle type="target" position={Position.Left} id={port} />
              {port}
            </li>
          ))}
        </ul>
        <div data-format={output}>
          {output}
          <Handle type="source" position={Position.Right} />
        </div>
      </div>
    </article>
  );
}
