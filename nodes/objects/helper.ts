import { defineObject } from '../../engine/scene/define.ts';
import { axisCross, lengthInput } from './shared.ts';

export const helper = defineObject({
  type: 'Helper',
  category: 'Helpers',
  help: 'A place with no surface: a target, a point of a spline, or a parent that moves other objects.',
  inputs: { size: lengthInput(0.4, 'How large its cross is drawn.') },
  marker: ({ size }) => axisCross(size / 2),
});
