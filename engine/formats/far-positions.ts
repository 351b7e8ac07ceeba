// Surveyors' scans keep their map coordinates, which are millions of metres from the origin.
import { formatCount } from '../count.ts';
import type { Contents } from './format.ts';

/** Nearer than this, a 32-bit number is finer than a thousandth. */
const FAR = 2 ** 14;

/** Fewer steps than this across a thing are seen. */
const LEAST_STEPS = 4096;

function positionsOf(contents: Contents): { values: ArrayLike<number>; first: number; stride: number }[] {
  if (contents.kind === 'volume') return [];
  if (contents.kind === 'mesh')
    return [0, 1, 2].map((first) => ({ values: contents.mesh.positions, first, stride: 3 }));
  const { columns } = contents.particles.channels.find(({ name }) => name === 'position')!;
  return columns.map((values) => ({ values, first: 0, stride: 1 }));
}

/** A warning if 32 bits are too coarse for a thing of this size so far out. */
export function farPositionsWarning(contents: Contents): string | undefined {
  const axes = positionsOf(contents);
  const distance = Math.max(...axes.map(({ values, first }) => Math.abs(values[first])));
  if (!(distance >= FAR && distance < Infinity)) return undefined;
  let extent = 0;
  for (const { values, first, stride } of axes) {
    for (let at = first; at < values.length; at += stride)
      extent = Math.max(extent, Math.abs(values[at] - values[first]));
  }
  let step = FAR / 2 ** 23;
  while (step * 2 ** 24 <= distance) step *= 2;
  if (!(extent > 0 && extent < LEAST_STEPS * step)) return undefined;
  return `It lies ${formatCount(distance)} units from the origin, where positions are rounded to steps of ${Number(step.toPrecision(2))}. Export it nearer the origin.`;
}
