import {BaseEdge, getBezierPath, useInternalNode, type EdgeProps} from '@xyflow/react';
import {useMemo, type ReactNode} from 'react';
import {portsOf, type StageNode} from './graph';

/** Wires of different formats that go the same way keep apart. */
const LANES = ['color', 'scene', 'depth', 'normal', 'velocity'];
const NEAR = 150;
const RADIUS = 7;

/** A line through points, with round corners. */
function rounded(points: number[][]): string {
  const towards = ([x, y]: number[], [toX, toY]: number[]): string => {
    const share = Math.min(RADIUS / Math.hypot(toX - x, toY - y), 0.5);
    return `${x + share * (toX - x)} ${y + share * (toY - y)}`;
  };
  const corners = points
    .slice(1, -1)
    .map((at, i) => `L${towards(at, points[i])}Q${at.join(' ')} ${towards(at, points[i + 2])}`);
  return `M${points[0].join(' ')}${corners.join('')}L${points.at(-1)?.join(' ')}`;
}

/** A wire in the colour of its format. A long one goes over the stages in between, not under them. */
export function Wire(props: EdgeProps): ReactNode {
  const {sourceX, sourceY, targetX, targetY} = props;
  const data = useInternalNode<StageNode>(props.source)?.data;
  const top = useInternalNode(props.target)?.position.y ?? targetY;
  const format = useMemo(() => data && portsOf(data).output, [data]);
  const lane = LANES.indexOf(String(format)) + 1;
  const [out, over, into] = [sourceX + 5 + 2 * lane, top - 10 - 6 * lane, targetX - 5 - 2 * lane];
  const path =
    targetX > sourceX && targetX < sourceX + NEAR
      ? getBezierPath(props)[0]
      : rounded([
          [sourceX, sourceY],
          [out, sourceY],
          [out, over],
          [into, over],
          [into, targetY],
          [targetX, targetY]
        ]);
  return (
    <g data-format={format}>
      <BaseEdge path={path} interactionWidth={28} />
    </g>
  );
}
