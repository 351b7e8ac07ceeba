import { circleCurve } from '../../engine/geometry/curves.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput } from './shared.ts';

export const circle = defineObject({
  type: 'Circle',
  category: 'Splines',
  help: 'A closed curve about its own Y axis.',
  inputs: {
    radius: lengthInput(1, 'From its centre to the curve.'),
    segments: segmentsInput(64, 'Straight pieces around it.'),
  },
  curve: ({ radius, segments }, { toWorld }) => ({
    points: circleCurve(radius, segments).points.map(toWorld),
    closed: true,
  }),
});
