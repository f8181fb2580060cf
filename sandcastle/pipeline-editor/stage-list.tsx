import {registeredStages} from 'farplane';
import {useMemo, type ReactNode} from 'react';

/** The type of the data that is dragged from the list. */
export const DRAGGED_STAGE = 'application/x-farplane-stage';

/** Every registered stage, to be dragged onto the board or clicked. */
export function StageList({onChoose}: {onChoose: (type: string) => void}): ReactNode {
  const stages = useMemo(() => registeredStages(), []);
  const listOf = (areEffects: boolean): ReactNode =>
    stages
      .filter(({output}) => (output === 'color') === areEffects)
      .map(({type, output}) => (
        <button
          key={type}
          data-format={output}
          draggable
          onDragStart={({dataTransfer}) => dataTransfer.setData(DRAGGED_STAGE, type)}
          onClick={() => onChoose(type)}
        >
          {type}
        </button>
      ));
  return (
    <nav aria-label="Stages">
      <h2>Effects</h2>
      {listOf(true)}
      <h2>Other stages</h2>
      {listOf(false)}
    </nav>
  );
}
