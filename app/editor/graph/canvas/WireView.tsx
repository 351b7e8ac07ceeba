import { BaseEdge, type ConnectionLineComponentProps, type EdgeProps } from '@xyflow/react';
import type { CSSProperties, ReactNode } from 'react';

import type { Point } from '../../../../engine/graph/document/types.ts';
import { wireColor } from '../../theme/colors.ts';
import { PORT_SIZE, wirePath } from '../model/geometry.ts';
import { useCanvas } from '../state.ts';
import type { WireEdge } from './flow.ts';

/** React Flow ends a wire at its port's edge, which would leave a gap at a reroute dot. */
const OVERLAP = PORT_SIZE / 2 + 2;

export function WireView({ sourceX, sourceY, targetX, targetY, data }: EdgeProps<WireEdge>): ReactNode {
  const { to, type, floor } = data!;
  const state = useCanvas(({ dropWire, wireDrag }) => {
    if (wireDrag?.lifted?.[1] === to) return 'lifted';
    return dropWire === to ? 'inviting' : undefined;
  });
  return (
    <BaseEdge
      className="wire"
      path={wirePath([sourceX - OVERLAP, sourceY], [targetX + OVERLAP, targetY], floor)}
      style={{ '--wire': wireColor(type) } as CSSProperties}
      interactionWidth={14}
      data-type={type}
      data-state={state}
    />
  );
}

/** The wire that is being dragged. */
export function LooseWire({ fromX, fromY, toX, toY }: ConnectionLineComponentProps): ReactNode {
  const drag = useCanvas((state) => state.wireDrag);
  if (!drag) return undefined;
  const held: Point = [fromX, fromY];
  const loose: Point = drag.target?.at ?? [toX, toY];
  return (
    <path
      className="wire"
      d={drag.side === 'outputs' ? wirePath(held, loose) : wirePath(loose, held)}
      style={{ '--wire': drag.refusal ? 'var(--error)' : wireColor(drag.type) } as CSSProperties}
      data-state={drag.target ? undefined : 'loose'}
    />
  );
}
