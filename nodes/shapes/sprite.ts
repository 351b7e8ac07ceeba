import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { LIMITS } from '../../engine/limits.ts';
import { FACINGS } from '../../engine/particles/shapes.ts';
import { DEGREES, particleInput, SECONDS, SHARE } from '../shared.ts';
import { filmInputs, filmOf } from './film.ts';

const section = 'Flipbook';
const CELLS = { min: 1, max: LIMITS.sheetCells, softMax: 16, fixed: true, section };

export const Sprite = defineNode({
  type: 'Sprite',
  category: 'Shapes',
  role: 'operator',
  help: 'Shows each particle as a flat picture.',
  details:
    "The longer side is the particle's size, and its scale in X and Y stretches it. Once, at birth, is enough, " +
    'unless a wired input is to change. The group must be drawn as Auto or Shapes.',
  keywords: ['billboard', 'texture', 'image', 'card', 'flipbook', 'smoke', 'glow'],
  inputs: {
    particle: particleInput,
    ...filmInputs,
    facing: input.mode(
      FACINGS,
      'camera',
      "camera: upright on the screen. velocity: with its top the way that it travels. alignment: in the particle's own XY plane.",
    ),
    stretch: input.scalar(0, 'Makes it longer by what it travels in this time.', {
      ...SECONDS,
      softMax: 0.2,
      fixed: true,
      when: { facing: ['velocity'] },
    }),
    roll: input.optional('scalar', 'Turns it anticlockwise.', DEGREES),
    opacity: input.optional(
      'scalar',
      'How solid or bright it is. Unset, it stays as it is: 1 at birth.',
      SHARE,
    ),
    fade: input.curve(
      [
        [0, 1],
        [1, 1],
      ],
      'Multiplies the opacity, from birth to death.',
      { unwired: true },
    ),
    columns: input.int(1, 'How many cells the picture has across.', CELLS),
    rows: input.int(1, 'How many it has down. They are read row by row from the top left.', CELLS),
    play: input.mode(['life', 'frame'], 'life', 'What chooses the cell.', { section }),
    cycles: input.scalar(1, 'How often the sheet is played in a life.', {
      min: 0,
      softMax: 10,
      fixed: true,
      section,
      when: { play: ['life'] },
    }),
    frame: input.scalar(0, 'The cell, counting round from 0.', {
      softMin: 0,
      softMax: 64,
      section,
      when: { play: ['frame'] },
    }),
  },
  lower({ particle, map, blending, facing, roll, opacity, play, frame }, context) {
    const shape = context.uniform('int', (step) =>
      step.shapeIndex({
        kind: 'sprite',
        ...filmOf({ map, blending }, step),
        facing,
        stretch: facing === 'velocity' ? step.value('stretch') : 0,
        columns: step.value('columns'),
        rows: step.value('rows'),
        cycles: play === 'life' ? step.value('cycles') : undefined,
      }),
    );
    particle.set('shape', shape);
    if (roll) particle.set('roll', roll);
    if (opacity) particle.set('opacity', opacity);
    if (play === 'frame') particle.set('spriteFrame', frame);
  },
});
