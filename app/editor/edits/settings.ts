import type { Graph } from '../../../engine/graph/document/types.ts';

/** Moves one end of the frame range, and pushes the other along if it is in the way. */
export function setRangeEnd({ settings }: Graph, end: 0 | 1, frame: number): void {
  const { frames } = settings;
  frames[end] = frame;
  if (frames[0] > frames[1]) frames[1 - end] = frame;
}
