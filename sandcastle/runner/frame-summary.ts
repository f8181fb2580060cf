// Turns the engine's objects into plain text and numbers, which can be posted.
import type * as Farplane from 'farplane';
import type {BatchReport, Hit, Primitive, Scene} from 'farplane';
import {describe} from './console';
import type {BatchRow, Choice, FrameReport} from './messages';

const MAX_ROWS = 30;

/** Its label or its name, or else that of its class. */
export function nameOf(primitive: Primitive): string {
  const {label, name} = primitive as {label?: unknown; name?: unknown};
  const given = label ?? name;
  if (typeof given === 'string' && given) return given;
  const kind = primitive.constructor?.name;
  return kind && kind !== 'Object' ? kind : 'Primitive';
}

/** A globe has a batch for each tile, so batches that read alike share a row. */
export function summarizeBatches(
  batches: BatchReport[],
  frustumCount: number
): Pick<FrameReport, 'batches' | 'batchRows' | 'frustums'> {
  const rows = new Map<string, BatchRow>();
  const frustums = new Array<number>(frustumCount).fill(0);
  for (const {primitive, geometry, material, count, frustum} of batches) {
    const owner = nameOf(primitive);
    const label = [...new Set([material.label, geometry.label])].filter(Boolean).join(', ');
    const key = `${owner}/${label}/${frustum}`;
    const row = rows.get(key) ?? {owner, label, frustum, batches: 0, count: 0};
    row.batches++;
    row.count += count;
    rows.set(key, row);
    if (frustum !== undefined && frustum < frustumCount) frustums[frustum] += count;
  }
  const largest = [...rows.values()].sort((a, b) => b.count - a.count).slice(0, MAX_ROWS);
  return {batches: largest, batchRows: rows.size, frustums};
}

export function choiceOf(farplane: typeof Farplane, scene: Scene, chosen: Hit | Primitive): Choice {
  const isPrimitive = 'update' in chosen;
  const {drawn, reason, message, frustums, commands} = scene.explain(
    isPrimitive ? chosen : chosen.command
  );
  const facts = isPrimitive
    ? Object.entries(commands ?? {}).map(([why, count]) => [why, count.toLocaleString('en')])
    : Object.entries({reason, 'frustum count': frustums, ...factsOf(farplane, chosen)});
  return {
    title: nameOf(isPrimitive ? chosen : chosen.primitive),
    drawn,
    message,
    facts: facts.flatMap(([name, value]) => (value === undefined ? [] : [[name, describe(value)]]))
  };
}

function factsOf({toDegrees}: typeof Farplane, hit: Hit): Record<string, unknown> {
  const {id, instance, feature, position, command} = hit;
  const {geometry, material} = command;
  const at = position && toDegrees(position);
  // A scene that has no globe lies about the origin, where degrees mean nothing.
  const place =
    at && at.height > -1e6
      ? `${at.longitude.toFixed(4)}°, ${at.latitude.toFixed(4)}°, ${at.height.toFixed(0)} m`
      : position?.map((metres) => Math.round(metres * 100) / 100).join(', ');
  const vertices = `${geometry.vertexCount.toLocaleString('en')} vertices`;
  const listed = (...words: (string | undefined)[]): string => words.filter(Boolean).join(', ');
  return {
    id,
    instance,
    feature,
    position: place,
    geometry: listed(geometry.label, vertices),
    material: listed(material.label, material.lit ? 'lit' : 'unlit', material.blend)
  };
}
