import { smoothCurve } from '../../engine/geometry/curves.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { axisCross, segmentsInput } from './shared.ts';

export const spline = defineObject({
  type: 'Spline',
  category: 'Splines',
  help: 'A curve through other objects, so that each of its points can be moved and keyed.',
  inputs: {
    points: input.optional('objects', 'What it runs through, in order. With none, the objects under it.', {
      section: 'Shape',
    }),
    closed: input.bool(false, 'Leads its end back to its start.', { section: 'Shape' }),
    segments: segmentsInput(16, 'Straight pieces from each point to the next. 1 gives corners.', 1),
  },
  curve({ points, closed, segments }, { children, placeOf }) {
    const knots = (points?.length ? points : children).map(placeOf).filter((place) => place !== undefined);
    return smoothCurve({ points: knots, closed }, segments);
  },
  marker: () => axisCross(0.08),
});
