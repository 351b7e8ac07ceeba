import type { Key } from '../../../engine/graph/document/types.ts';
import { hexFromColor } from '../../../engine/math/color.ts';
import { sampleGradient } from '../../viewer/particles/ramps.ts';

const STEPS = 17;

export function gradientCss(gradient: readonly Key[]): string {
  const samples = sampleGradient(gradient, STEPS);
  const colors = Array.from({ length: STEPS }, (_, step) =>
    hexFromColor(samples.subarray(step * 3, step * 3 + 3)),
  );
  return `linear-gradient(to right, ${colors.join()})`;
}
