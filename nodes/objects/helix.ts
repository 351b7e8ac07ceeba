import { helixCurve } from '../../engine/geometry/curves.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { lengthInput, segmentsInput } from './shared.ts';

export const helix = defineObject({
  type: 'Helix',
  category: 'Splines',
  help: 'A curve that winds up its own Y axis.',
  inputs: {
    radius: lengthInput(1, 'At its start.'),
    topRadius: lengthInput(1, 'At its end.'),
    height: lengthInput(2, 'How far it rises.'),
    turns: input.scalar(3, 'Anticlockwise, seen from above. Less than 0 winds it the other way.', {
      min: -100,
      max: 100,
      softMin: -10,
      softMax: 10,
      section: 'Shape',
    }),
    segments: segmentsInput(48, 'Straight pieces in each turn.'),
  },
  curve: ({ radius, topRadius, height, turns, segments }, { toWorld }) => ({
    points: helixCurve(radius, topRadius, height, turns, segments).points.map(toWorld),
    closed: false,
  }),
});
