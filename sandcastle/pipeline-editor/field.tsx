import type {Json, JsonObject} from 'farplane';
import {useState, type ReactNode} from 'react';

interface Props<Value = Json> {
  schema: JsonObject;
  value: Value;
  onChange: (value: Json) => void;
}

/** The control that suits an option's schema. */
export function Field({schema, value, onChange}: Props): ReactNode {
  if (schema.type === 'boolean') {
    return (
      <input type="checkbox" checked={!!value} onChange={({target}) => onChange(target.checked)} />
    );
  }
  if (schema.enum) {
    const choices = schema.enum as (string | boolean | null)[];
    return (
      <select
        value={choices.indexOf(value as string)}
        onChange={({target}) => onChange(choices[+target.value])}
      >
        {choices.map((choice, i) => (
          <option key={i} value={i}>
            {String(choice ?? 'as it is')}
          </option>
        ))}
      </select>
    );
  }
  if (schema.type === 'number')
    return <NumberField {...{schema, onChange}} value={Number(value)} />;
  if (schema.contentMediaType) {
    return value ? (
      <button onClick={() => onChange(null)}>Clear</button>
    ) : (
      <input type="file" onChange={({target}) => void target.files?.[0]?.text().then(onChange)} />
    );
  }
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return (
    <textarea
      key={text}
      rows={Math.min(8, text.split('\n').length + +(schema.type === 'string'))}
      spellCheck={false}
      defaultValue={text}
      onBlur={({target}) => {
        if (target.value === text) return;
        onChange(schema.type === 'string' ? target.value : parse(target.value));
      }}
      onKeyDown={({key, ctrlKey, metaKey, currentTarget}) => {
        const isDone = key === 'Enter' && (ctrlKey || metaKey || currentTarget.rows === 1);
        if (isDone) currentTarget.blur();
      }}
    />
  );
}

/** A number to type and, where it has limits, a slider that is finest around its default. */
function NumberField({schema, value, onChange}: Props<number>): ReactNode {
  const [typed, setTyped] = useState<string>();
  const {minimum, maximum, default: usual} = schema as Record<string, number | undefined>;
  const [low, span] = [minimum ?? 0, (maximum ?? 1) - (minimum ?? 0)];
  const share = ((usual ?? low) - low) / span;
  const power = share > 0 && share < 0.4 ? Math.log(share) / Math.log(0.4) : 1;
  const slide = (to: number): void => {
    onChange(Math.max(low, +(low + span * to ** power).toPrecision(3)));
  };
  return (
    <>
      <input
        type="number"
        {...{min: minimum, max: maximum, step: 'any'}}
        value={typed ?? value}
        onChange={({target}) => {
          setTyped(target.value);
          if (target.value) onChange(target.valueAsNumber);
        }}
        onBlur={() => setTyped(undefined)}
      />
      {maximum !== undefined && (
        <input
          type="range"
          {...{min: 0, max: 1, step: 0.005, tabIndex: -1, 'aria-hidden': true}}
          value={Math.max(0, (value - low) / span) ** (1 / power)}
          onChange={({target}) => slide(target.valueAsNumber)}
        />
      )}
    </>
  );
}

/** Text that is no JSON stands for itself, so a colour needs no quotes. */
function parse(text: string): Json {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return text;
  }
}
