import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { Rotation } from '../../engine/kernel/library/rotation.ts';
import { LIMITS } from '../../engine/limits.ts';
import { RIBBON, RIBBON_KEY, RIBBON_START } from '../../engine/particles/ribbons.ts';
import type { RibbonShape } from '../../engine/particles/shapes.ts';
import type { NodeStep } from '../../engine/simulation/step.ts';
import { particleInput, SECONDS } from '../shared.ts';
import { filmInputs, filmOf } from './film.ts';

const OF_PATH = { fixed: true, when: { mode: ['path'] } };
const ALONG = { unwired: true, section: 'From Head to Tail' };

function pathOf(step: NodeStep): RibbonShape['path'] {
  const seconds = step.value('length');
  const steps = Math.max(1, Math.ceil(seconds / step.dt - 1e-3));
  const stride = Math.ceil(steps / step.value('segments'));
  return { seconds, stride, slots: Math.ceil(steps / stride) + 1 };
}

export const Ribbon = defineNode({
  type: 'Ribbon',
  category: 'Shapes',
  role: 'operator',
  help: "Draws a strip along each particle's recent path, or through particles in the order of their birth.",
  details:
    "It faces the camera, and takes the particle's size and colour. Once, at birth, is enough. To join what a " +
    "Trail leaves, wire the parent's id into Key. A picture runs from the head at its left to the tail.",
  keywords: ['trail', 'tail', 'strip', 'line', 'streamer', 'spline', 'tracer'],
  inputs: {
    particle: particleInput,
    mode: input.mode(
      ['path', 'join'],
      'path',
      "path: where each particle has been. join: through a group's particles that share a key, from the youngest.",
    ),
    length: input.scalar(0.5, 'How far back it reaches.', { ...SECONDS, softMax: 3, ...OF_PATH }),
    segments: input.int(16, 'The most pieces that it has. There is never more than one for each step.', {
      min: 1,
      max: LIMITS.ribbonSegments,
      softMax: 64,
      ...OF_PATH,
    }),
    key: input.int(0, 'Particles with the same key are joined.', { when: { mode: ['join'] } }),
    width: input.scalar(1, "Times the particle's size.", { unit: '×', min: 0, softMax: 4, fixed: true }),
    ...filmInputs,
    taper: input.curve(
      [
        [0, 1],
        [1, 0],
      ],
      'Multiplies the width.',
      ALONG,
    ),
    gradient: input.gradient(
      [
        [0, '#ffffff'],
        [1, '#ffffff'],
      ],
      'Multiplies the colour.',
      ALONG,
    ),
    fade: input.curve(
      [
        [0, 1],
        [1, 0],
      ],
      'Multiplies the opacity.',
      ALONG,
    ),
  },
  lower({ particle, mode, key, map, blending }, context) {
    const shape = context.uniform('int', (step) =>
      step.shapeIndex({
        kind: 'ribbon',
        ...filmOf({ map, blending }, step),
        width: step.value('width'),
        taper: step.keys('taper'),
        gradient: step.keys('gradient'),
        path: mode === 'path' ? pathOf(step) : undefined,
      }),
    );
    if (mode === 'join') particle.set(RIBBON_KEY, key);
    else {
      const start = [...particle.get('position').parts, particle.access.time.subtract(particle.timeLeft)];
      const isNew = particle.get(RIBBON_START).parts[3].equal(-Infinity);
      context.kernel.when(isNew, () => particle.set(RIBBON_START, Rotation.from(start)));
    }
    particle.set(RIBBON, shape);
  },
});
