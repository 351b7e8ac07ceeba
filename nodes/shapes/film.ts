// What Sprite and Ribbon have in common.
import { input } from '../../engine/graph/declare/ports.ts';
import { BLENDINGS, type Film } from '../../engine/particles/shapes.ts';
import { mapNamed } from '../../engine/scene/maps.ts';
import type { NodeStep } from '../../engine/simulation/step.ts';

export const filmInputs = {
  map: input.optional('object', "The picture, which the particle's colour tints. Unset, a soft shape.", {
    objectTypes: ['ImageMap'],
  }),
  blending: input.mode(
    BLENDINGS,
    'additive',
    'additive: gives off light, as fire does. alpha: covers what is behind, as smoke does.',
  ),
};

/** The node must have a curve named `fade`. */
export function filmOf({ map, blending }: Omit<Film, 'fade'>, step: NodeStep): Film {
  // A picture that cannot be read is this node's error, though only the viewer looks at it.
  if (map !== undefined) mapNamed(step, map);
  return { map, blending, fade: step.keys('fade') };
}
