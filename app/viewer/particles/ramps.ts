import type { FullDisplay, RampName } from '../../../engine/graph/document/look.ts';
import type { Key } from '../../../engine/graph/document/types.ts';
import { segmentsOfKeys } from '../../../engine/graph/values.ts';
import { sampleSegments } from '../../../engine/math/curve.ts';

const RAMP_COLORS: Record<RampName, string[]> = {
  spectrum: ['#3b4cd8', '#22b8e6', '#4fdc7c', '#f7d038', '#f2452d'],
  fire: ['#3d0600', '#c42a05', '#ff8a1c', '#ffd666', '#fffbe8'],
  embers: ['#fff3d0', '#ffc04d', '#ff7417', '#a82104', '#000000'],
  ocean: ['#0b3c8c', '#1673d6', '#3db4f2', '#a5e6ff', '#ffffff'],
  dusk: ['#2c1b8f', '#8a2bc4', '#ee4585', '#ff9a4a', '#ffe9a8'],
  diverging: ['#2f6fe0', '#f0f0f0', '#e0402f'],
  gray: ['#000000', '#ffffff'],
};

/** The gradient that a group is coloured through: its own, or else the named one. */
export function gradientOf({ ramp, gradient }: Pick<FullDisplay, 'ramp' | 'gradient'>): Key[] {
  const colors = RAMP_COLORS[ramp];
  return gradient ?? colors.map((color, index) => [index / (colors.length - 1), color]);
}

/** Red, green and blue at each of `count` even steps from 0 to 1. */
export function sampleGradient(gradient: readonly Key[], count: number): Float32Array {
  const parts = segmentsOfKeys({ type: 'color' }, gradient);
  return Float32Array.from({ length: count * 3 }, (_, at) =>
    sampleSegments(parts[at % 3], Math.floor(at / 3) / (count - 1)),
  );
}
