import {refusal, type Vertex} from './graph';

/** Stages that run as one: a single one, or all that take turns in each frustum of one scene. */
export type Group = readonly Vertex[];

const isPerFrustum = (vertex: Vertex): boolean => !!vertex.stage.behaviour.runFrustum;

function drawnOnBy(vertex: Vertex): Vertex | undefined {
  const {drawsOn} = vertex.stage.behaviour;
  return drawsOn === undefined ? undefined : vertex.sources.get(drawsOn);
}

/** The stage that made the target which a stage draws into. */
function targetOf(vertex: Vertex): Vertex {
  const below = drawnOnBy(vertex);
  return below ? targetOf(below) : vertex;
}

/**
 * Puts stages in the order in which they run. A stage follows those that feed it, and one that
 * draws on a picture follows all that read it as it was. Where there is a choice, work on the same
 * target stays together.
 */
export function schedule(vertices: readonly Vertex[]): Group[] {
  const before = new Map(vertices.map((vertex) => [vertex, [...vertex.sources.values()]]));
  const groupOf = groupByFrustums(vertices);
  for (const painter of vertices) {
    const picture = drawnOnBy(painter);
    for (const reader of picture ? vertices : []) {
      if (reader === painter || ![...reader.sources.values()].includes(picture as Vertex)) continue;
      if (drawnOnBy(reader) === picture || groupOf.get(reader) !== groupOf.get(painter)) {
        throw refusal(
          reader.name,
          `reads "${picture?.name}", which "${painter.name}" draws over. Read "${painter.name}" instead.`
        );
      }
      before.get(painter)?.push(reader);
    }
  }

  const groups = sort([...new Set(groupOf.values())], (group) =>
    group
      .flatMap((vertex) => before.get(vertex) ?? [])
      .filter((source) => !group.includes(source))
      .map((source) => groupOf.get(source) as Vertex[])
  );
  return groups.map((group) => {
    const singles = new Map(group.map((vertex) => [vertex, [vertex]]));
    const inner = ([vertex]: Vertex[]): Vertex[][] =>
      (before.get(vertex) ?? []).map((each) => singles.get(each)).filter((each) => !!each);
    return sort([...singles.values()], inner).flat();
  });
}

function groupByFrustums(vertices: readonly Vertex[]): Map<Vertex, Vertex[]> {
  const groupOf = new Map(vertices.map((vertex) => [vertex, [vertex]]));
  for (const vertex of vertices.filter(isPerFrustum)) {
    for (const [port, source] of vertex.sources) {
      // Whoever reads a scene as a picture reads it once it is finished.
      if (!isPerFrustum(source) || vertex.stage.behaviour.inputs[port].format === 'color') continue;
      const members = new Set([...(groupOf.get(source) ?? []), ...(groupOf.get(vertex) ?? [])]);
      const joined = vertices.filter((each) => members.has(each));
      for (const member of joined) groupOf.set(member, joined);
    }
  }
  return groupOf;
}

function sort(waiting: Vertex[][], sourcesOf: (group: Vertex[]) => Vertex[][]): Vertex[][] {
  const sorted: Vertex[][] = [];
  while (waiting.length > 0) {
    const ready = waiting.filter((group) =>
      sourcesOf(group).every((each) => sorted.includes(each))
    );
    if (ready.length === 0) {
      throw refusal(
        waiting[0][0].name,
        'is in a cycle: it needs a picture that is not finished until it has run. Cut one of its wires.'
      );
    }
    const last = sorted.at(-1)?.at(-1);
    const next = ready.find(([first]) => last && targetOf(first) === targetOf(last)) ?? ready[0];
    sorted.push(...waiting.splice(waiting.indexOf(next), 1));
  }
  return sorted;
}
