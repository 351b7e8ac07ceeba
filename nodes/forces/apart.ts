import { combineHash, randomDirection, randomSource } from '../../engine/kernel/library/random.ts';
import { VectorCell } from '../../engine/kernel/library/vector-cell.ts';
import type { Vector } from '../../engine/kernel/library/vector.ts';
import type { Value } from '../../engine/kernel/value.ts';
import type { Neighbor } from '../../engine/particles/neighbors.ts';

/** Away from a neighbour, with length 1. Two at the very same place get opposite directions of their own. */
export function awayFrom({ offset, distanceSquared, id }: Neighbor, ownId: Value): Vector {
  const { kernel } = id;
  const away = new VectorCell(kernel);
  away.add(offset.normalize().negate());
  kernel.when(distanceSquared.equal(0), () => {
    const direction = randomDirection(randomSource(combineHash(id.min(ownId), id.max(ownId))));
    away.add(direction.scale(id.less(ownId).select(1, -1)));
  });
  return away.get();
}
